import { sql } from 'kysely';
import type { Database } from './database';
import { BLOCKED } from './membership/listings';

export interface Gauges {
  inboxLagSeconds: number;
  pendingRequests: number;
  blockedRequests: number;
  runningTasks: number;
}

export async function readGauges(database: Database): Promise<Gauges> {
  return database
    .selectNoFrom([
      sql<number>`(SELECT coalesce(extract(epoch FROM now() - min(received_at)), 0)::float8
        FROM inbox WHERE state = 'waiting')`.as('inboxLagSeconds'),
      sql<number>`(SELECT count(*)::int FROM membership_requests WHERE state = 'pending')`.as(
        'pendingRequests',
      ),
      sql<number>`(SELECT count(*)::int FROM membership_requests WHERE ${BLOCKED})`.as(
        'blockedRequests',
      ),
      sql<number>`(SELECT count(*)::int FROM coding_tasks WHERE state = 'running')`.as(
        'runningTasks',
      ),
    ])
    .executeTakeFirstOrThrow();
}
