import { z } from 'zod';
import { requestSchema } from './requests';
import { instant, outcomeSchema, pageOf, paging, type Route, runUrl, words } from './route';
import { taskSchema } from './tasks';

/** What a `change` event can name. It carries no data: read the topic again. */
export const TOPICS = ['requests', 'tasks', 'backlog', 'analytics', 'audit', 'operations'] as const;
export type Topic = (typeof TOPICS)[number];

const someOf = <Item extends z.ZodType>(item: Item) =>
  z.object({ total: z.int(), items: z.array(item).describe('The first few.') });

const overviewSchema = z.object({
  waitingForMe: someOf(requestSchema),
  endingSoon: someOf(requestSchema).describe('Timed access that ends within 7 days.'),
  runningTasks: someOf(taskSchema),
  failedRequests: someOf(requestSchema).describe(
    'Those that are blocked, or were asked in the last 7 days and failed.',
  ),
  failedTasks: someOf(taskSchema).describe('Of the last 7 days.'),
  waitingAgents: z.int().describe('Those of the fleet that have asked for something.'),
  parkedEvents: z.int(),
  failedEffects: z.int(),
  budget: z.object({ weeklyTokens: z.int(), spent: z.int() }).nullable(),
});

const parkedEventSchema = z
  .object({ id: z.string(), workflowId: z.string(), receivedAt: instant, error: z.string() })
  .meta({ id: 'ParkedEvent' });

const failedEffectSchema = z
  .object({
    id: z.string(),
    key: z.string(),
    kind: z.string(),
    error: z.string(),
    inDoubt: z.boolean().describe('It was sent and got no answer, so it may have happened.'),
    since: instant,
    runUrl,
  })
  .meta({ id: 'FailedEffect' });

const connectionSchema = z
  .object({
    name: z.string(),
    state: z.enum(['up', 'down', 'off']).describe('off: it has no credentials.'),
    detail: z.string().describe('What was found or, if it is down, how to mend it.'),
  })
  .meta({ id: 'Connection' });

const byId = z.object({ id: words(15).regex(/^\d+$/) });

export const operationRoutes = {
  getOverview: {
    method: 'GET',
    path: '/overview',
    role: 'viewer',
    summary: 'See what waits for the caller, what runs and what has failed',
    response: overviewSchema,
  },
  watchChanges: {
    method: 'GET',
    path: '/events',
    role: 'viewer',
    summary: 'Hear of changes, as server-sent events',
    description: `Each "change" event has one topic as its data: ${TOPICS.join(', ')}.`,
    response: 'text/event-stream',
  },
  listParkedEvents: {
    method: 'GET',
    path: '/parked-events',
    role: 'admin',
    summary: 'List the events that could not be dispatched',
    query: z.object(paging),
    response: pageOf(parkedEventSchema),
  },
  retryParkedEvent: {
    method: 'POST',
    path: '/parked-events/:id/retry',
    role: 'admin',
    summary: 'Put a parked event back in line',
    params: byId,
    response: outcomeSchema,
  },
  listFailedEffects: {
    method: 'GET',
    path: '/failed-effects',
    role: 'admin',
    summary: 'List the effects whose latest attempt failed, within the last 7 days',
    query: z.object(paging),
    response: pageOf(failedEffectSchema),
  },
  retryFailedEffect: {
    method: 'POST',
    path: '/failed-effects/:id/retry',
    role: 'admin',
    summary: 'Try a failed effect again now',
    description: '409, with the reason, if nothing is waiting for it any longer.',
    params: byId,
    response: outcomeSchema,
  },
  listConnections: {
    method: 'GET',
    path: '/connections',
    role: 'admin',
    summary: 'Check each service that Rookery depends on',
    response: z.object({ items: z.array(connectionSchema) }),
  },
} as const satisfies Record<string, Route>;
