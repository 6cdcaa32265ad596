import type { Keyring } from '@rookery/runtime';
import type { CodingTask, TaskFacts, TaskProgress } from '@rookery/schemas';
import type { Selectable } from 'kysely';
import type { CodingTables } from './tables';
import { SEALED_AS } from '../sealed-as';

export const COLUMNS = ['number', 'thread_key', 'facts', 'progress', 'version'] as const;

export type Row = Pick<Selectable<CodingTables['coding_tasks']>, (typeof COLUMNS)[number]>;

export function openTask(keyring: Keyring, row: Row): CodingTask {
  return {
    ...(keyring.openJson(row.facts, SEALED_AS.codingTask) as TaskFacts),
    ...(keyring.openJson(row.progress, SEALED_AS.codingTask) as TaskProgress),
    number: row.number,
    threadKey: row.thread_key,
    version: row.version,
  };
}
