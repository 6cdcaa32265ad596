import { z } from 'zod';
import { STOP_REASONS } from '../plans/run';
import { byNumber, instant, pageOf, paging, personSchema, type Route, runUrl } from './route';

const planRunSchema = z
  .object({
    number: z.int(),
    repository: z.string(),
    requester: personSchema,
    from: z.enum(['chat', 'terminal']),
    state: z.enum(['running', ...STOP_REASONS]),
    note: z.string().nullable(),
    branch: z.string().nullable(),
    pull: z.object({ number: z.int(), url: z.string(), draft: z.boolean() }).nullable(),
    iterations: z.array(
      z.object({
        id: z.string(),
        title: z.string(),
        file: z.string(),
        status: z.enum(['complete', 'blocked', 'pending']),
        task: z.int().describe('The coding task that did it. Stopping that stops the run.'),
        commit: z.string().nullable(),
        notices: z.array(z.string()).describe('What needs a look.'),
      }),
    ),
    problems: z.array(z.string()).describe('What may have been misread in the plan files.'),
    createdAt: instant,
    runUrl,
  })
  .meta({ id: 'PlanRun' });
export type PlanRunView = z.infer<typeof planRunSchema>;

export const planRoutes = {
  listPlanRuns: {
    method: 'GET',
    path: '/plan-runs',
    role: 'viewer',
    summary: 'List runs through plan files, newest first',
    query: z.object(paging),
    response: pageOf(planRunSchema),
  },
  getPlanRun: {
    method: 'GET',
    path: '/plan-runs/:number',
    role: 'viewer',
    summary: 'Read a run through plan files',
    params: byNumber,
    response: planRunSchema,
  },
} as const satisfies Record<string, Route>;
