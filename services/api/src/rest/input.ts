import { UnsupportedMediaTypeException } from '@nestjs/common';
import type { Route } from '@rookery/schemas/api';
import type { FastifyRequest } from 'fastify';
import { z, type ZodType } from 'zod';
import { InvalidInput } from './problems';

export const idempotencyKeySchema = z
  .string()
  .regex(/^[!-~]{1,255}$/, 'Idempotency-Key must be 1 to 255 visible ASCII characters.')
  .describe('A repeat with the same key does nothing again.');

export function readInput(route: Route, request: FastifyRequest): object {
  return {
    params: route.params && parse(route.params, request.params),
    query: route.query && parse(route.query, request.query),
    body: route.body && readBody(route.body, request),
    idempotencyKey: route.takesIdempotencyKey && readIdempotencyKey(request),
  };
}

/** The adapter parses nothing, because a webhook's signature covers its raw bytes. */
export function readBody<T>(schema: ZodType<T>, { headers, body }: FastifyRequest): T {
  if (!Buffer.isBuffer(body) || body.length === 0) throw invalid('A JSON body is needed.');
  if (!/^application\/json\s*(;|$)/i.test(headers['content-type'] ?? ''))
    throw new UnsupportedMediaTypeException('Send the body as application/json.');
  let value: unknown;
  try {
    value = JSON.parse(body.toString());
  } catch {
    throw invalid('The body is not valid JSON.');
  }
  return parse(schema, value);
}

function readIdempotencyKey({ headers }: FastifyRequest): string | undefined {
  return parse(idempotencyKeySchema.optional(), headers['idempotency-key']);
}

function parse<T>(schema: ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (!result.success) throw new InvalidInput(result.error.issues);
  return result.data;
}

const invalid = (message: string): InvalidInput => new InvalidInput([{ path: [], message }]);
