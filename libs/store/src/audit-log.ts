import type { Holder } from '@rookery/schemas';
import { sql } from 'kysely';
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
    const query = this.#matching(filter).orderBy('id', 'desc').limit(limit);
    return (before ? query.where('id', '<', before) : query).execute();
  }

  /** The story of one request or task, oldest first. */
  async about(job: string, number: number): Promise<AuditRecord[]> {
    return this.#matching({ job, number }).orderBy('id').execute();
  }

  async prune(): Promise<void> {
    const oldest = sql<Date>`now() - interval '7 years'`;
    await this.database.deleteFrom('audit_log').where('at', '<', oldest).execute();
  }

  async has(key: string): Promise<boolean> {
    const query = this.database.selectFrom('audit_log').select('id').where('key', '=', key);
    return (await query.executeTakeFirst()) !== undefined;
  }

  #matching({ job, action, actor, number }: AuditFilter) {
    let query = this.database
      .selectFrom('audit_log')
      .select(['id', 'at', 'job', 'action', 'request_number as number', 'actor', 'details']);
    if (job) query = query.where('job', '=', job);
    if (action) query = query.where('action', '=', action);
    if (actor) query = query.where(sql`actor ->> 'email'`, '=', actor);
    return number ? query.where('request_number', '=', number) : query;
  }
}
