import type { Keyring } from '@rookery/runtime';
import { sql } from 'kysely';
import { type AuditEntry, AuditLog } from '../audit-log';
import { CodingTasks } from '../coding/tasks';
import { Transcripts } from '../coding/transcripts';
import type { Database } from '../database';
import { FleetAgents } from './agents';
import { AttentionQueue } from './attention';
import { SharedContexts } from './context';
import { Crews } from './crews';
import { Roll } from './roll';

export class FleetStore {
  readonly agents: FleetAgents;
  readonly roll: Roll;
  readonly crews: Crews;
  readonly attention: AttentionQueue;
  readonly context: SharedContexts;
  readonly tasks: CodingTasks;
  readonly transcripts: Transcripts;
  readonly audit: AuditLog;

  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {
    this.agents = new FleetAgents(database, keyring);
    this.roll = new Roll(database, keyring);
    this.crews = new Crews(database, keyring);
    this.attention = new AttentionQueue(database, keyring);
    this.context = new SharedContexts(database, keyring);
    this.tasks = new CodingTasks(database, keyring);
    this.transcripts = new Transcripts(database, keyring);
    this.audit = new AuditLog(database);
  }

  /**
   * Carries out a person's order, whole or not at all, and one order at a time. Its audit entry is
   * its receipt: given the same key again, this returns what it returned the first time.
   */
  once<Receipt extends { task?: number }>(
    entry: Pick<AuditEntry, 'key' | 'action' | 'actor'>,
    work: (fleet: FleetStore) => Promise<Receipt>,
  ): Promise<Receipt> {
    return this.database.transaction().execute(async (transaction) => {
      await sql`SELECT pg_advisory_xact_lock(hashtext('rookery.fleet'))`.execute(transaction);
      const earlier = await transaction
        .selectFrom('audit_log')
        .select('details')
        .where('key', '=', entry.key)
        .executeTakeFirst();
      if (earlier) return earlier.details as Receipt;
      const fleet = new FleetStore(transaction, this.keyring);
      const details = await work(fleet);
      await fleet.audit.append({ ...entry, job: 'fleet', requestNumber: details.task, details });
      return details;
    });
  }
}
