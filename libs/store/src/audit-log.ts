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

  async prune(): Promise<void> {
    const oldest = sql<Date>`now() - interval '7 years'`;
    await this.database.deleteFrom('audit_log').where('at', '<', oldest).execute();
  }

  async has(key: string): Promise<boolean> {
    const query = this.database.selectFrom('audit_log').select('id').where('key', '=', key);
    return (await query.executeTakeFirst()) !== undefined;
  }
}
