import type { Topic } from '@rookery/schemas/api';
import { sql } from 'kysely';
import type { Database } from './database';

export type ChangeCounts = Record<Topic, string | null>;

/** Triggers move a topic's counter an instant before each change to it commits. */
export async function readChangeCounts(database: Database): Promise<ChangeCounts> {
  // A new sequence shows the same last_value before and after its first use.
  const counter = (topic: Topic) =>
    sql<
      string | null
    >`(SELECT last_value FROM ${sql.table(`changes_${topic}`)} WHERE is_called)`.as(topic);
  return database
    .selectNoFrom([
      counter('requests'),
      counter('tasks'),
      counter('analytics'),
      counter('backlog'),
      counter('audit'),
      counter('operations'),
    ])
    .executeTakeFirstOrThrow();
}
