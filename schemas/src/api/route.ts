import { z } from 'zod';

/** Each role may do all that those before it may. */
export const ROLES = ['viewer', 'approver', 'admin'] as const;
export const roleSchema = z.enum(ROLES).meta({ id: 'Role' });
export type Role = z.infer<typeof roleSchema>;

export const API_PREFIX = '/api/v1';

/** One route. The server, the OpenAPI document and the client are all made from these. */
export interface Route {
  method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  /** Under `API_PREFIX`, with `:name` for each of `params`. */
  path: string;
  /** The lowest role that may call it. */
  role: Role;
  summary: string;
  description?: string;
  params?: z.ZodObject;
  query?: z.ZodObject;
  body?: z.ZodObject;
  /** A schema for JSON, or the media type of a stream. */
  response: z.ZodType | string;
  /** A repeat with the same `Idempotency-Key` header does nothing again, and gets the same answer. */
  takesIdempotencyKey?: true;
}

type Part<R, Name extends string, Side extends 'input' | 'output'> =
  R extends Record<Name, infer Schema extends z.ZodType>
    ? Record<Name, Side extends 'input' ? z.input<Schema> : z.output<Schema>>
    : unknown;
type Parts<R, Side extends 'input' | 'output'> = Part<R, 'params', Side> &
  Part<R, 'query', Side> &
  Part<R, 'body', Side>;

/** What a caller gives, and what a handler gets. */
export type CallOf<R extends Route> = Parts<R, 'input'>;
export type InputOf<R extends Route> = Parts<R, 'output'>;
export type AnswerOf<R extends Route> = R['response'] extends z.ZodType
  ? z.output<R['response']>
  : never;

export const instant = z.iso.datetime();
export const day = z.iso.date();
export const serial = z.coerce
  .number<number>()
  .int()
  .min(1)
  .max(2 ** 31 - 1);
export const byNumber = z.object({ number: serial });
/** PostgreSQL cannot compare text that holds NUL. */
export const words = (max: number): z.ZodString =>
  z
    .string()
    .trim()
    .min(1)
    .max(max)
    .refine((text) => !text.includes('\0') && text.isWellFormed(), 'must be plain text');

export const paging = {
  cursor: z
    .string()
    .regex(/^\d{1,15}$/, 'must be the nextCursor of an earlier page')
    .optional(),
  limit: z.coerce.number<number>().int().min(1).max(200).default(50),
};

export function pageOf<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; nextCursor: z.ZodNullable<z.ZodString> }> {
  return z.object({ items: z.array(item), nextCursor: z.string().nullable() });
}

export const personSchema = z
  .object({ name: z.string(), email: z.string().nullable() })
  .meta({ id: 'Person' });

export const runUrl = z
  .string()
  .nullable()
  .describe('Its run in the Temporal UI, if that has an address.');

/** What came of something that a workflow does. A refusal is an error, and not one of these. */
export const outcomeSchema = z.object({
  status: z
    .enum(['done', 'accepted'])
    .describe('"accepted" comes with status 202: it is stored and will be done, but is not yet.'),
  message: z.string(),
});

/** RFC 9457. */
export const problemSchema = z
  .object({
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    requestId: z.string(),
    errors: z.array(z.object({ pointer: z.string(), detail: z.string() })).optional(),
  })
  .meta({ id: 'Problem' });
export type Problem = z.infer<typeof problemSchema>;
