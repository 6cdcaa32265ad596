import type { Keyring } from '@rookery/runtime';
import type { BacklogItem, BacklogState, ItemFacts } from '@rookery/schemas';
import { sql } from 'kysely';
import { type Database, storableText } from '../database';
import { SEALED_AS } from '../sealed-as';

interface ItemQuery {
  number?: number;
  state?: BacklogState;
  repository?: string;
  branch?: string;
}

export class BacklogItems {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  async add(facts: ItemFacts): Promise<BacklogItem> {
    const item = { ...facts, state: 'pending', retries: 0 } as const;
    const { number } = await this.database
      .insertInto('backlog_items')
      .values(this.#row(item))
      .returning('number')
      .executeTakeFirstOrThrow();
    return { ...item, number };
  }

  async save({ number, ...item }: BacklogItem): Promise<void> {
    await this.database
      .updateTable('backlog_items')
      .set({ ...this.#row(item), changed_at: sql`now()` })
      .where('number', '=', number)
      .execute();
  }

  async find(query: ItemQuery): Promise<BacklogItem | undefined> {
    return (await this.list(query, 1))[0];
  }

  /** The latest to change come first. */
  async list(query: ItemQuery, limit: number | null = null): Promise<BacklogItem[]> {
    let items = this.database.selectFrom('backlog_items').select(['number', 'item']);
    if (query.number !== undefined) items = items.where('number', '=', query.number);
    if (query.state) items = items.where('state', '=', query.state);
    if (query.repository) items = items.where('repository', '=', query.repository);
    if (query.branch !== undefined) items = items.where('branch', '=', storableText(query.branch));
    const rows = await items.orderBy('changed_at', 'desc').orderBy('number').limit(limit).execute();
    return rows.map(({ number, item }) => ({
      ...(this.keyring.openJson(item, SEALED_AS.backlogItem) as BacklogItem),
      number,
    }));
  }

  #row(item: Omit<BacklogItem, 'number'>) {
    const { repository, state, branch = null } = item;
    return { repository, state, branch, item: this.keyring.sealJson(item, SEALED_AS.backlogItem) };
  }
}
