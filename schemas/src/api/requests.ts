import { z } from 'zod';
import { address } from '../settings/fields';
import { auditEntrySchema } from './audit';
import {
  byNumber,
  instant,
  outcomeSchema,
  pageOf,
  paging,
  personSchema,
  type Route,
  runUrl,
  words,
} from './route';
import { REQUEST_STATES } from './states';

const verbSchema = z.enum(['approve', 'reject', 'retry', 'cancel']);

export const requestSchema = z
  .object({
    number: z.int(),
    change: z.enum(['add', 'remove']),
    team: z.string(),
    subject: z.object({ name: z.string().nullable(), email: z.string(), guest: z.boolean() }),
    requester: personSchema,
    via: z.string().describe('Where it was asked: slack, teams, discord, telegram or console.'),
    text: z.string(),
    reason: z.string().nullable(),
    access: z.string().nullable().describe('"for 2 weeks", or null for access with no end.'),
    state: z
      .enum(REQUEST_STATES)
      .describe('approved: the change is being made. active: timed access is running.'),
    summary: z.string().describe('Where it stands, and who put it there.'),
    problem: z.string().nullable().describe('What an operator must fix before a retry can work.'),
    quorum: z.int(),
    approvals: z.array(personSchema),
    verbs: z.array(verbSchema).describe('The decisions that its state leaves open to someone.'),
    createdAt: instant,
    expiresAt: instant,
    accessEndsAt: instant.nullable(),
    runUrl,
  })
  .meta({ id: 'Request' });
export type RequestView = z.infer<typeof requestSchema>;

export const requestRoutes = {
  listRequests: {
    method: 'GET',
    path: '/requests',
    role: 'viewer',
    summary: 'List membership requests, newest first',
    query: z.object({
      state: z.enum([...REQUEST_STATES, 'blocked']).optional(),
      team: words(200).optional(),
      search: words(200)
        .optional()
        .describe('Part of the name or address of its subject or requester.'),
      endingWithinDays: z.coerce
        .number<number>()
        .int()
        .min(1)
        .max(3650)
        .optional()
        .describe('Only timed access that ends this soon.'),
      ...paging,
    }),
    response: pageOf(requestSchema),
  },
  createRequests: {
    method: 'POST',
    path: '/requests',
    role: 'approver',
    summary: 'Ask to add or remove people: one request for each',
    body: z.strictObject({
      change: z.enum(['add', 'remove']),
      team: words(200),
      emails: z
        .array(address.max(320).pipe(words(320)))
        .min(1)
        .max(50),
      reason: words(1000).optional(),
      until: z.iso.datetime({ offset: true }).optional().describe('When the access is to end.'),
    }),
    response: outcomeSchema.extend({ requests: z.array(requestSchema) }),
    takesIdempotencyKey: true,
  },
  getRequest: {
    method: 'GET',
    path: '/requests/:number',
    role: 'viewer',
    summary: 'Read a request, with its timeline',
    params: byNumber,
    response: requestSchema.extend({
      timeline: z.array(auditEntrySchema).describe('Oldest first.'),
    }),
  },
  decideRequest: {
    method: 'POST',
    path: '/requests/:number/decisions',
    role: 'approver',
    summary: 'Approve, reject, retry or cancel a request',
    description:
      "The team's policy decides, as it does in chat: 403 if it refuses, 409 if the request is past that.",
    params: byNumber,
    body: z.strictObject({
      verb: verbSchema,
      note: words(1000).optional().describe('The reason for a rejection.'),
    }),
    response: outcomeSchema.extend({ request: requestSchema }),
    takesIdempotencyKey: true,
  },
} as const satisfies Record<string, Route>;
