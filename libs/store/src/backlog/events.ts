import type { Keyring } from '@rookery/runtime';
import type { BacklogEvent, BacklogEventType } from '@rookery/schemas';
import { type Selectable, sql } from 'kysely';
import type { Database } from '../database';
import { SEALED_AS } from '../sealed-as';
import type { BacklogTables } from './tables';

/** Timelines and notices. It is also an outbox: an event stays owed until its errand has been run. */
export class BacklogEvents {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  /** Returns false if one with this key is here already. */
  async append(
    { repository, item, type, at, ...details }: Omit<BacklogEvent, 'id'>,
    { key, owed }: { key?: string; owed: boolean },
  ): Promise<boolean> {
    const sealed = this.keyring.sealJson(details, SEALED_AS.backlogEvent);
    const row = await this.database
      .insertInto('backlog_events')
      .values({ key, repository, item, type, at: new Date(at), details: sealed, owed })
      .onConflict((conflict) => conflict.column('key').doNothing())
      .returning('id')
      .executeTakeFirst();
    return row !== undefined;
  }

  async get(id: number): Promise<BacklogEvent> {
    return this.#read(await this.#all().where('id', '=', id).executeTakeFirstOrThrow());
  }

  async withKey(key: string): Promise<BacklogEvent | undefined> {
    const row = await this.#all().where('key', '=', key).executeTakeFirst();
    return row && this.#read(row);
  }

  /** Oldest first. */
  async timeline(item: number): Promise<BacklogEvent[]> {
    return (await this.#all().where('item', '=', item).orderBy('id').execute()).map(this.#read);
  }

  /** Newest first. */
  async page(
    types: BacklogEventType[],
    before: string | undefined,
    limit: number,
  ): Promise<BacklogEvent[]> {
    let events = this.#all().where('type', 'in', types).orderBy('id', 'desc').limit(limit);
    if (before) events = events.where(sql<boolean>`id < ${before}::bigint`);
    return (await events.execute()).map(this.#read);
  }

  async owed(): Promise<number[]> {
    const owed = this.database.selectFrom('backlog_events').select('id').where('owed', '=', true);
    return (await owed.orderBy('id').execute()).map(({ id }) => id);
  }

  /** Returns false if it was not owed. */
  async discharge(id: number): Promise<boolean> {
    const { numUpdatedRows } = await this.database
      .updateTable('backlog_events')
      .set({ owed: false })
      .where('id', '=', id)
      .where('owed', '=', true)
      .executeTakeFirstOrThrow();
    return numUpdatedRows > 0;
  }

  #all() {
    return this.database.selectFrom('backlog_events').selectAll();
  }

  readonly #read = (row: Selectable<BacklogTables['backlog_events']>): BacklogEvent => ({
    ...(this.keyring.openJson(row.details, SEALED_AS.backlogEvent) as object),
    id: row.id,
    at: row.at.getTime(),
    type: row.type,
    repository: row.repository,
    item: row.item ?? undefined,
  });
}
