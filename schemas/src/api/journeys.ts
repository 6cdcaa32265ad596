import { z } from 'zod';
import { instant, type Route } from './route';

const journeySchema = z
  .object({
    name: z.string(),
    repository: z.string(),
    file: z.string(),
    latest: z
      .object({
        outcome: z.enum(['passed', 'failed', 'broken']).describe('broken: it could not be run.'),
        since: instant.describe('When it first had this outcome.'),
        ranAt: instant,
        commit: z.string().nullable(),
        output: z.string(),
      })
      .nullable()
      .describe('Null until it has run.'),
  })
  .meta({ id: 'Journey' });

export const journeyRoutes = {
  listJourneys: {
    method: 'GET',
    path: '/journeys',
    role: 'viewer',
    summary: 'List the scheduled journeys, each with its latest result',
    response: z.object({ items: z.array(journeySchema) }),
  },
} as const satisfies Record<string, Route>;
