import { type RawBuilder, sql } from 'kysely';
import type { Database } from './database';

/** How far each platform's history has been read, in epoch milliseconds. */
export class CatchUpMarks {
  constructor(private readonly database: Database) {}

  /** Never goes back. */
  async advance(source: string, time: number): Promise<void> {
    await this.#upsert(
      source,
      time,
      sql`GREATEST(catch_up_marks.caught_up_to, excluded.caught_up_to)`,
    );
  }

  /** A new source starts now: what was said before Rookery first listened is not for it. */
  read(source: string): Promise<number> {
    return this.#upsert(source, Date.now(), sql`catch_up_marks.caught_up_to`);
  }

  async #upsert(source: string, time: number, ifKnown: RawBuilder<Date>): Promise<number> {
    const { caught_up_to } = await this.database
      .insertInto('catch_up_marks')
      .values({ source, caught_up_to: new Date(time) })
      .onConflict((conflict) => conflict.column('source').doUpdateSet({ caught_up_to: ifKnown }))
      .returning('caught_up_to')
      .executeTakeFirstOrThrow();
    return caught_up_to.getTime();
  }
}
