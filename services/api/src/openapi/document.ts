import {
  API_PREFIX,
  CSRF_HEADER,
  problemSchema,
  type Route,
  ROUTE_GROUPS,
  SESSION_COOKIE,
} from '@rookery/schemas/api';
import { z } from 'zod';
import { idempotencyKeySchema } from '../rest/input';
import { Components } from './components';

const PROBLEM = { $ref: '#/components/responses/Problem' };

export function openApiDocument(): object {
  const components = new Components();
  const paths: Record<string, Record<string, object>> = {};
  for (const [tag, routes] of Object.entries<Record<string, Route>>(ROUTE_GROUPS)) {
    for (const [operationId, route] of Object.entries(routes)) {
      const methods = (paths[API_PREFIX + route.path.replace(/:(\w+)/g, '{$1}')] ??= {});
      methods[route.method.toLowerCase()] = {
        operationId,
        tags: [tag],
        ...operation(route, components),
      };
    }
  }
  const problem = { 'application/problem+json': { schema: components.describe(problemSchema) } };
  return {
    openapi: '3.1.0',
    info: { title: 'Rookery', version: '1', license: { name: 'MIT', identifier: 'MIT' } },
    tags: Object.keys(ROUTE_GROUPS).map((name) => ({ name })),
    security: [{ token: [] }, { session: [] }],
    paths,
    components: {
      schemas: components.schemas,
      responses: {
        Problem: { description: 'A refusal or a failure (RFC 9457).', content: problem },
      },
      securitySchemes: {
        token: { type: 'http', scheme: 'bearer', description: 'An API token.' },
        session: {
          type: 'apiKey',
          in: 'cookie',
          name: SESSION_COOKIE,
          description: `The console's session; over HTTPS its name starts with __Host-. Any call but a GET also needs the ${CSRF_HEADER} header.`,
        },
      },
    },
  };
}

function operation(route: Route, components: Components): object {
  const { summary, description, role, params, query, body, takesIdempotencyKey } = route;
  const headers = z.object({ 'Idempotency-Key': idempotencyKeySchema.optional() });
  return {
    summary,
    description: `Needs the role ${role}. ${description ?? ''}`.trim(),
    'x-role': role,
    parameters: [
      ...parameters('path', params, components),
      ...parameters('query', query, components),
      ...parameters('header', takesIdempotencyKey && headers, components),
    ],
    requestBody: body && { required: true, content: json(body, components) },
    responses: { ...successes(route, components), '4XX': PROBLEM, '5XX': PROBLEM },
  };
}

function parameters(place: string, all: z.ZodObject | undefined, components: Components): object[] {
  return Object.entries<z.ZodType>(all?.shape ?? {}).map(([name, field]) => {
    const { description, ...schema } = components.describe(field);
    return { name, in: place, required: !field.safeParse(undefined).success, description, schema };
  });
}

function successes({ response }: Route, components: Components): object {
  if (typeof response === 'string')
    return {
      200: { description: 'A stream.', content: { [response]: { schema: { type: 'string' } } } },
    };
  const content = json(response, components);
  const status = response instanceof z.ZodObject ? (response.shape.status as z.ZodType) : undefined;
  return {
    200: { description: 'Done.', content },
    ...(status?.safeParse('accepted').success && {
      202: { description: 'Stored, and yet to be done.', content },
    }),
  };
}

function json(schema: z.ZodType, components: Components): object {
  return { 'application/json': { schema: components.describe(schema) } };
}
