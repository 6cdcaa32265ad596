import type { Keyring } from '@rookery/runtime';
import { type InboxEvent, inboxEventSchema } from '@rookery/schemas';
import { sql } from 'kysely';
import { type Database, fromNow, storableText } from './database';
import { SEALED_AS } from './sealed-as';

export interface InboxEntry {
  id: string;
  workflowId: string;
  failures: number;
  /** Throws when the event cannot be decrypted or read. */
  open(): InboxEvent;
}

export interface ParkedEntry {
  id: string;
  workflowId: string;
  receivedAt: Date;
  error: string | null;
}

/** Events that were acknowledged, kept until Temporal has them. */
export class Inbox {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  /** Returns false for an event that is already here. */
  async add(event: InboxEvent, workflowId: string): Promise<boolean> {
    const row = await this.database
      .insertInto('inbox')
      .values({
        key: event.key,
        workflow_id: workflowId,
        event: this.keyring.sealJson(event, SEALED_AS.inboxEvent),
      })
      .onConflict((conflict) => conflict.column('key').doNothing())
      .returning('id')
      .executeTakeFirst();
    return row !== undefined;
  }

  async workflowIdOf(key: string): Promise<string | undefined> {
    const query = this.database.selectFrom('inbox').select('workflow_id').where('key', '=', key);
    return (await query.executeTakeFirst())?.workflow_id;
  }

  /**
   * Takes entries that are due and first in line for their workflow, and hides them from other
   * relays for `leaseMs`. If this process dies, they simply fall due again.
   */
  async claim(limit: number, leaseMs: number): Promise<InboxEntry[]> {
    const { rows } = await sql<{
      id: string;
      workflow_id: string;
      failures: number;
      event: Buffer;
    }>`
      WITH next AS MATERIALIZED (
        SELECT id FROM inbox AS entry
        WHERE state = 'waiting' AND due_at <= now() AND NOT EXISTS (
          SELECT FROM inbox AS earlier
          WHERE earlier.state = 'waiting'
            AND earlier.workflow_id = entry.workflow_id AND earlier.id < entry.id)
        ORDER BY id LIMIT ${limit} FOR UPDATE SKIP LOCKED)
      UPDATE inbox SET due_at = ${fromNow(leaseMs)} FROM next WHERE inbox.id = next.id
      RETURNING inbox.id, workflow_id, failures, event`.execute(this.database);

    return rows.map(({ id, workflow_id, failures, event }) => ({
      id,
      workflowId: workflow_id,
      failures,
      open: () => inboxEventSchema.parse(this.keyring.openJson(event, SEALED_AS.inboxEvent)),
    }));
  }

  /** Keeps the key, against late redeliveries, and drops the content. */
  async markDispatched(id: string): Promise<void> {
    await this.database
      .updateTable('inbox')
      .set({ state: 'dispatched', event: Buffer.alloc(0), last_error: null })
      .where('id', '=', id)
      .execute();
  }

  async postpone(
    id: string,
    next: { delayMs: number; failures: number; error: string },
  ): Promise<void> {
    await this.#whileWaiting(id)
      .set({
        due_at: fromNow(next.delayMs),
        failures: next.failures,
        last_error: storableText(next.error),
      })
      .execute();
  }

  async park(id: string, error: string): Promise<void> {
    await this.#whileWaiting(id)
      .set({ state: 'parked', last_error: storableText(error) })
      .execute();
  }

  /** Oldest first, starting above the id `after`. */
  async listParked(after = '0', limit: number | null = null): Promise<ParkedEntry[]> {
    return this.database
      .selectFrom('inbox')
      .select([
        'id',
        'workflow_id as workflowId',
        'received_at as receivedAt',
        'last_error as error',
      ])
      .where('state', '=', 'parked')
      .where('id', '>', after)
      .orderBy('id')
      .limit(limit)
      .execute();
  }

  /** Puts one parked entry, or every one, back in line, and returns how many there were. */
  async requeueParked(id?: string): Promise<number> {
    const { numUpdatedRows } = await this.database
      .updateTable('inbox')
      .set({ state: 'waiting', failures: 0, due_at: fromNow(0) })
      .where('state', '=', 'parked')
      .$if(id !== undefined, (query) => query.where('id', '=', id ?? ''))
      .executeTakeFirstOrThrow();
    return Number(numUpdatedRows);
  }

  async backlog(): Promise<{ waiting: number; parked: number }> {
    return this.database
      .selectFrom('inbox')
      .select([
        sql<number>`count(*) FILTER (WHERE state = 'waiting')::int`.as('waiting'),
        sql<number>`count(*) FILTER (WHERE state = 'parked')::int`.as('parked'),
      ])
      .where('state', '<>', 'dispatched')
      .executeTakeFirstOrThrow();
  }

  async prune(olderThanMs: number): Promise<void> {
    await this.database
      .deleteFrom('inbox')
      .where('state', '=', 'dispatched')
      .where('received_at', '<', fromNow(-olderThanMs))
      .execute();
  }

  #whileWaiting(id: string) {
    return this.database.updateTable('inbox').where('id', '=', id).where('state', '=', 'waiting');
  }
}
