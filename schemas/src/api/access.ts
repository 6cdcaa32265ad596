import { z } from 'zod';
import { instant, outcomeSchema, roleSchema, type Route, serial, words } from './route';

/** A browser sends this with every call that is not a GET. Its value comes from `getMe`. */
export const CSRF_HEADER = 'x-csrf-token';

/** Over HTTPS its name starts with `__Host-`. */
export const SESSION_COOKIE = 'rookery_session';

const meSchema = z.object({
  name: z.string(),
  email: z.string(),
  role: roleSchema,
  csrfToken: z.string().nullable().describe('Null for an API token, which needs none.'),
  temporalUrl: z.string().nullable(),
  membership: z
    .object({ teams: z.array(z.string()) })
    .nullable()
    .describe('Each job is null if it is off.'),
  backlog: z.object({ repositories: z.array(z.string()) }).nullable(),
  coding: z.object({ repositories: z.array(z.string()) }).nullable(),
  fleet: z.object({ pageHosts: z.array(z.string()) }).nullable(),
  analytics: z.object({ teams: z.array(z.string()) }).nullable(),
});

const tokenSchema = z
  .object({
    id: z.int(),
    name: z.string(),
    owner: z.string(),
    role: roleSchema,
    createdAt: instant,
    expiresAt: instant,
    lastUsedAt: instant.nullable(),
  })
  .meta({ id: 'Token' });

export const accessRoutes = {
  getMe: {
    method: 'GET',
    path: '/me',
    role: 'viewer',
    summary: 'Say who the caller is, and which jobs are on',
    response: meSchema,
  },
  signOut: {
    method: 'DELETE',
    path: '/session',
    role: 'viewer',
    summary: "End the browser's session",
    response: outcomeSchema,
  },
  listTokens: {
    method: 'GET',
    path: '/tokens',
    role: 'viewer',
    summary: "List the caller's API tokens or, for an admin, everyone's",
    response: z.object({ items: z.array(tokenSchema) }),
  },
  createToken: {
    method: 'POST',
    path: '/tokens',
    role: 'viewer',
    summary: "Make an API token that acts as the caller, with at most the caller's role",
    description: 'Needs a session, and a caller whom rookery.yaml lists by address.',
    body: z.strictObject({
      name: words(100),
      role: roleSchema,
      expiresInDays: z.int().min(1).max(366).default(90),
    }),
    response: tokenSchema.extend({ secret: z.string().describe('Shown only this once.') }),
  },
  revokeToken: {
    method: 'DELETE',
    path: '/tokens/:id',
    role: 'viewer',
    summary: "Revoke one of the caller's tokens or, for an admin, anyone's",
    params: z.object({ id: serial }),
    response: outcomeSchema,
  },
} as const satisfies Record<string, Route>;
