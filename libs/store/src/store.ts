import { type Keyring, type Logger, messageOf } from '@rookery/runtime';
import { sql } from 'kysely';
import { Credentials } from './access/credentials';
import { AnalyticsStore } from './analytics';
import { AuditLog } from './audit-log';
import { BacklogStore } from './backlog';
import { CatchUpMarks } from './catch-up-marks';
import { type ChangeCounts, readChangeCounts } from './change-counters';
import { TaskListings } from './coding/listings';
import { CodingTasks } from './coding/tasks';
import { TokenLedger } from './coding/token-ledger';
import { Transcripts } from './coding/transcripts';
import { connectDatabase } from './database';
import { EffectsLedger } from './effects-ledger';
import { FleetStore } from './fleet';
import { type Gauges, readGauges } from './gauges';
import { Inbox } from './inbox';
import { JourneyResults } from './journeys/results';
import { LinkedAccounts } from './linked-accounts';
import { RequestListings } from './membership/listings';
import { MembershipRequests } from './membership/requests';
import { migrate, pendingMigrations } from './migrations';
import { ProjectMemories } from './plans/memories';
import { PlanRuns } from './plans/runs';
import { reseal } from './reseal';

export interface Store {
  inbox: Inbox;
  catchUpMarks: CatchUpMarks;
  effects: EffectsLedger;
  audit: AuditLog;
  backlog: BacklogStore;
  credentials: Credentials;
  linkedAccounts: LinkedAccounts;
  membershipRequests: MembershipRequests;
  requestListings: RequestListings;
  codingTasks: CodingTasks;
  taskListings: TaskListings;
  planRuns: PlanRuns;
  projectMemories: ProjectMemories;
  transcripts: Transcripts;
  tokenLedger: TokenLedger;
  fleet: FleetStore;
  analytics: AnalyticsStore;
  journeyResults: JourneyResults;
  changeCounts(): Promise<ChangeCounts>;
  /** Moves every sealed value to the first key, and returns how many it moved in each column. */
  reseal(): Promise<Record<string, number>>;
  gauges(): Promise<Gauges>;
  isReachable(): Promise<boolean>;
  pendingMigrations(): Promise<string[]>;
  close(): Promise<void>;
}

/** Connects, migrates and returns the repositories. */
export async function openStore(
  url: string,
  { keyring, logger }: { keyring: Keyring; logger: Pick<Logger, 'warn'> },
): Promise<Store> {
  const database = connectDatabase(url, logger);
  try {
    await migrate(database);
  } catch (cause) {
    await database.destroy();
    throw new Error(`Cannot prepare the database at DATABASE_URL: ${messageOf(cause)}`, { cause });
  }
  return {
    inbox: new Inbox(database, keyring),
    catchUpMarks: new CatchUpMarks(database),
    effects: new EffectsLedger(database, keyring),
    audit: new AuditLog(database),
    backlog: new BacklogStore(database, keyring),
    credentials: new Credentials(database),
    linkedAccounts: new LinkedAccounts(database, keyring),
    membershipRequests: new MembershipRequests(database),
    requestListings: new RequestListings(database),
    codingTasks: new CodingTasks(database, keyring),
    taskListings: new TaskListings(database, keyring),
    planRuns: new PlanRuns(database, keyring),
    projectMemories: new ProjectMemories(database, keyring),
    transcripts: new Transcripts(database, keyring),
    tokenLedger: new TokenLedger(database),
    fleet: new FleetStore(database, keyring),
    analytics: new AnalyticsStore(database, keyring),
    journeyResults: new JourneyResults(database, keyring),
    changeCounts: () => readChangeCounts(database),
    reseal: () => reseal(database, keyring),
    gauges: () => readGauges(database),
    isReachable: () =>
      sql`SELECT`.execute(database).then(
        () => true,
        () => false,
      ),
    pendingMigrations: () => pendingMigrations(database),
    close: () => database.destroy(),
  };
}

/** For looking at a database without migrating it. It connects on first use. */
export function inspectStore(
  url: string,
  logger: Pick<Logger, 'warn'>,
): Pick<Store, 'pendingMigrations' | 'close'> {
  const database = connectDatabase(url, logger);
  return { pendingMigrations: () => pendingMigrations(database), close: () => database.destroy() };
}
