import type { Keyring } from '@rookery/runtime';
import type { CodingTask } from '@rookery/schemas';
import { sql } from 'kysely';
import { type Database, fromNow } from '../database';
import type { Some } from '../membership/listings';
import { COLUMNS, openTask } from './task-row';

export interface TaskQuery {
  states?: readonly CodingTask['state'][];
  withinMs?: number;
}

/** Tasks as the console lists them: newest first. */
export class TaskListings {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  async page(query: TaskQuery, before: string | undefined, limit: number): Promise<CodingTask[]> {
    let tasks = this.#matching(query).select(COLUMNS).orderBy('number', 'desc').limit(limit);
    if (before) tasks = tasks.where(sql<boolean>`number < ${before}::bigint`);
    return (await tasks.execute()).map((row) => openTask(this.keyring, row));
  }

  async some(query: TaskQuery, limit: number): Promise<Some<CodingTask>> {
    const count = this.#matching(query).select(sql<number>`count(*)::int`.as('total'));
    const { total } = await count.executeTakeFirstOrThrow();
    return { total, items: total > 0 ? await this.page(query, undefined, limit) : [] };
  }

  /** The task that the message with this key started or steered. */
  async thatTook(key: string): Promise<CodingTask | undefined> {
    const row = await this.#matching({})
      .select(COLUMNS)
      .where(
        sql<boolean>`key = ${key} OR number = (SELECT task FROM coding_messages WHERE key = ${key})`,
      )
      .executeTakeFirst();
    return row && openTask(this.keyring, row);
  }

  #matching({ states, withinMs }: TaskQuery) {
    let tasks = this.database.selectFrom('coding_tasks');
    if (states) tasks = tasks.where('state', 'in', states);
    if (withinMs) tasks = tasks.where('created_at', '>', fromNow(-withinMs));
    return tasks;
  }
}
