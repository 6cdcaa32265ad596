import type { Keyring } from '@rookery/runtime';
import type { BacklogItem, BacklogRun, RepositoryActivity, WeekUsage } from '@rookery/schemas';
import { sql } from 'kysely';
import { AuditLog } from '../audit-log';
import { CodingTasks } from '../coding/tasks';
import { TokenLedger } from '../coding/token-ledger';
import type { Database } from '../database';
import { BacklogEvents } from './events';
import { BacklogItems } from './items';
import { BacklogRuns } from './runs';

interface Snapshot {
  pending: BacklogItem[];
  running: BacklogRun[];
  activity: Map<string, RepositoryActivity>;
  /** Undefined if the ledger cannot be read. */
  usage: WeekUsage | undefined;
}

/** The backlog's tables, and those that must change together with them. */
export class BacklogStore {
  readonly items: BacklogItems;
  readonly events: BacklogEvents;
  readonly runs: BacklogRuns;
  readonly tasks: CodingTasks;
  readonly ledger: TokenLedger;
  readonly audit: AuditLog;

  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {
    this.items = new BacklogItems(database, keyring);
    this.events = new BacklogEvents(database, keyring);
    this.runs = new BacklogRuns(database);
    this.tasks = new CodingTasks(database, keyring);
    this.ledger = new TokenLedger(database);
    this.audit = new AuditLog(database);
  }

  async snapshot(now: number, midnight: number): Promise<Snapshot> {
    return {
      pending: await this.items.list({ state: 'pending' }),
      running: await this.runs.unsettled(),
      activity: await this.runs.activity(midnight),
      usage: await this.#usage(now),
    };
  }

  /** Changes take turns, and each is all or nothing. Inside one, use only the store that it is given. */
  change<T>(work: (store: BacklogStore) => Promise<T>): Promise<T> {
    return this.database.transaction().execute(async (transaction) => {
      await sql`SELECT pg_advisory_xact_lock(hashtext('rookery.backlog'))`.execute(transaction);
      return work(new BacklogStore(transaction, this.keyring));
    });
  }

  async #usage(now: number): Promise<WeekUsage | undefined> {
    const { database } = this;
    if (database.isTransaction) await sql`SAVEPOINT usage`.execute(database);
    try {
      return await this.ledger.usage(now);
    } catch {
      if (database.isTransaction) await sql`ROLLBACK TO usage`.execute(database);
      return undefined;
    }
  }
}
