import type { Holder } from '@rookery/schemas';
import { type RawBuilder, sql } from 'kysely';
import { type Database, toJson } from './database';
import type { AuditActor } from './tables';

export interface AuditEntry {
  /** Names the fact, so that a retried activity does not record it twice. */
  key: string;
  job: string;
  action: string;
  requestNumber?: number;
  actor?: AuditActor;
  details?: object;
}

export interface AuditRecord {
  id: string;
  at: Date;
  job: string;
  action: string;
  number: number | null;
  actor: AuditActor | null;
  details: object;
}

export interface AuditFilter {
  job?: string;
  action?: string;
  /** An address, in lower case. */
  actor?: string;
  number?: number;
}

export function consoleActor({ email, name, directoryId }: Holder): AuditActor {
  return { platform: 'console', id: email, email, name, directoryId };
}

/** Append-only: triggers refuse every change but the deletion of an entry that is 7 years old. */
export class AuditLog {
  constructor(private readonly database: Database) {}

  /** Returns false when the entry was already there. */
  async append(entry: AuditEntry): Promise<boolean> {
    const row = await this.database
      .insertInto('audit_log')
      .values({
        key: entry.key,
        job: entry.job,
        action: entry.action,
        request_number: entry.requestNumber ?? null,
        actor: entry.actor ? toJson(entry.actor) : null,
        details: toJson(entry.details ?? {}),
      })
      .onConflict((conflict) => conflict.column('key').doNothing())
      .returning('id')
      .executeTakeFirst();
    return row !== undefined;
  }

  /** Newest first, starting below the id `before`. */
  async page(
    filter: AuditFilter,
    before: string | undefined,
    limit: number,
  ): Promise<AuditRecord[]> {
    const [first, ...others] = conditionsOf(filter);
    let query = this.#all().limit(limit);
    // Given "=" and "ORDER BY id" alone, PostgreSQL walks the primary key in the hope of early
    // matches, and reads the whole table if there are none. Only the filter's index has this order.
    if (first) {
      const [column, value] = first;
      query = query.where(sql<boolean>`${column} = ANY (${[value]})`).orderBy(column, 'desc');
    }
    for (const [column, value] of others) query = query.where(column, '=', value);
    if (before) query = query.where('id', '<', before);
    return query.orderBy('id', 'desc').execute();
  }

  /** The story of one request or task, oldest first. */
  async about(job: string, number: number): Promise<AuditRecord[]> {
    return this.#all()
      .where('job', '=', job)
      .where('request_number', '=', number)
      .orderBy('id')
      .execute();
  }

  async prune(): Promise<void> {
    const oldest = sql<Date>`now() - interval '7 years'`;
    await this.database.deleteFrom('audit_log').where('at', '<', oldest).execute();
  }

  async has(key: string): Promise<boolean> {
    const query = this.database.selectFrom('audit_log').select('id').where('key', '=', key);
    return (await query.executeTakeFirst()) !== undefined;
  }

  #all() {
    return this.database
      .selectFrom('audit_log')
      .select(['id', 'at', 'job', 'action', 'request_number as number', 'actor', 'details']);
  }
}

type Condition = [column: RawBuilder<unknown>, value: string | number | undefined];

/** In the order in which the indexes have them. */
function conditionsOf({ number, actor, job, action }: AuditFilter): Condition[] {
  const all: Condition[] = [
    [sql`request_number`, number],
    [sql`(actor ->> 'email')`, actor],
    [sql`job`, job],
    [sql`action`, action],
  ];
  return all.filter(([, value]) => value !== undefined);
}
