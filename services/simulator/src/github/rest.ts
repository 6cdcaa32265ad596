import type { z } from 'zod';
import type { CallRequest } from '../core/calls';
import type { Answer, Dialect, Endpoint } from '../core/gateway';
import { Refusal } from '../core/refusal';
import type { World } from '../core/world';
import { prefixes } from '../environment';
import { canSee, type Access, type Caller } from './access';
import type { Repositories, StoredRepository } from './repositories';

/** What GitHub's endpoints share. */
export interface Forge {
  world: World;
  access: Access;
  repositories: Repositories;
  /** On the simulator's clock, when the hourly allowance of calls comes back. */
  limitedUntil: number;
}

interface Problem {
  resource: string;
  code: 'custom' | 'invalid' | 'missing_field';
  field?: string;
  message?: string;
}

export class ValidationFailed extends Refusal {
  constructor(readonly problem: Problem) {
    super(422, 'invalid', 'Validation Failed');
  }
}

export const notFound = (): Refusal => new Refusal(404, 'not-found', 'Not Found');

/** Injected faults with these codes are worded as GitHub words them. */
const MESSAGES: Record<string, string> = {
  'secondary-rate-limit': 'You have exceeded a secondary rate limit.',
  forbidden: 'Resource not accessible by integration',
};

const dialect: Dialect = {
  codeFor: (status) => ({ 403: 'forbidden', 429: 'secondary-rate-limit' })[status] ?? 'error',
  statusOfCodes: 403,
  format: (refusal) => ({
    message: MESSAGES[refusal.code] ?? refusal.message,
    ...(refusal instanceof ValidationFailed && { errors: [refusal.problem] }),
    status: String(refusal.status),
  }),
};

export function serveRest(forge: Forge, endpoints: Endpoint[]): void {
  const guarded = endpoints.map((endpoint): Endpoint => ({
    ...endpoint,
    handle(request) {
      if (!request.headers['user-agent']) {
        throw new Refusal(403, 'no-user-agent', 'A User-Agent header is required.');
      }
      const waitMs = forge.limitedUntil - forge.world.clock.now();
      if (waitMs <= 0) return endpoint.handle(request);
      const reset = String(Math.ceil((Date.now() + waitMs) / 1000));
      const headers = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': reset };
      return { status: 403, headers, body: { message: 'API rate limit exceeded.' } };
    },
  }));
  forge.world.gateway.serve(prefixes.githubApi, dialect, guarded);
}

export interface RepositoryEndpoint extends Omit<Endpoint, 'handle'> {
  handle(request: CallRequest, repository: StoredRepository, caller: Caller): Answer;
}

/** Puts endpoints under `/repos/:owner/:name`. */
export function inRepository(forge: Forge, endpoints: RepositoryEndpoint[]): Endpoint[] {
  return endpoints.map((endpoint) => ({
    ...endpoint,
    path: `/repos/:owner/:name${endpoint.path}`,
    handle(request) {
      const caller = forge.access.identify(request);
      return endpoint.handle(request, visibleRepository(forge, request, caller), caller);
    },
  }));
}

/** Every repository is private, so one that the caller may not see does not exist. */
export function visibleRepository(
  { repositories }: Forge,
  { params }: CallRequest,
  caller: Caller,
): StoredRepository {
  const repository = repositories.find(`${params.owner}/${params.name?.replace(/\.git$/, '')}`);
  if (!repository || !canSee(caller, repository)) throw notFound();
  return repository;
}

export function validated<T>(resource: string, schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const field = String(issue?.path[0]);
  if (issue?.code !== 'custom') throw new ValidationFailed({ resource, code: 'invalid', field });
  throw new ValidationFailed({ resource, code: 'custom', field, message: issue.message });
}

export function paged<T>(
  { world }: Forge,
  { path, query }: CallRequest,
  items: readonly T[],
  wrap: (page: T[]) => unknown = (page) => page,
): Answer {
  const size = Math.min(Number(query.per_page) || 30, 100);
  const page = Number(query.page) || 1;
  const next = new URLSearchParams({ ...query, page: String(page + 1) });
  const link = `<${world.url}${path}?${next}>; rel="next"`;
  return {
    status: 200,
    headers: page * size < items.length ? { link } : {},
    body: wrap(items.slice((page - 1) * size, page * size)),
  };
}
