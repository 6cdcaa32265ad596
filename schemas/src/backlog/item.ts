import type { Requester } from '../coding/task';
import type { ItemFields } from './order';
import type { BacklogEventType, BacklogState, ScanTrigger } from './vocabulary';

/** What a finding is known by, apart from where its lines are and how its title is worded. */
export interface Fingerprint {
  file: string;
  /** The source lines that it is about, without their spacing. */
  lines: string[];
}

export interface ItemFacts extends ItemFields {
  repository: string;
  /** Absent if a scan found it. */
  addedBy?: Requester;
  fingerprint?: Fingerprint;
  createdAt: number;
}

export interface ItemProgress {
  state: BacklogState;
  /** Its place in the manual order, which comes before all that is ranked. */
  position?: number;
  /** Someone asked for it, so it need not wait for a window. */
  requested?: boolean;
  retries: number;
  /** Attempts that Rookery's set-up failed. They use no retry. */
  blocks?: number;
  /** When the last attempt ended, if it was one of those. */
  blockedAt?: number;
  /** Why the last attempt failed. The next one is told. */
  feedback?: string;
  /** The coding task of the latest attempt. */
  task?: number;
  /** Until that task's ending has been taken in, which may be after a dismissal. */
  running?: boolean;
  branch?: string;
  commit?: string;
  pull?: { number: number; url: string };
}

export interface BacklogItem extends ItemFacts, ItemProgress {
  number: number;
}

/** A line of an item's timeline, or news of a repository. */
export interface BacklogHappening {
  type: BacklogEventType;
  by?: string;
  text?: string;
  /** The coding task that it concerns. */
  task?: number;
  url?: string;
}

export interface BacklogEvent extends BacklogHappening {
  id: number;
  at: number;
  repository: string;
  item?: number;
  /** The item's title at the time. */
  title?: string;
}

export type ScanPass = 'quick' | 'deep';

export interface PassTally {
  added: number;
  known: number;
  /** Malformed, about code that is not there, or past a limit. */
  rejected: number;
}

/** One coding task that the backlog started: an attempt at an item, or a scan. */
export interface BacklogRun {
  task: number;
  repository: string;
  startedAt: number;
  item?: number;
  scan?: { trigger: ScanTrigger } & Partial<Record<ScanPass, PassTally>>;
}

export interface RepositoryActivity {
  lastScanAt?: number;
  lastWorkAt?: number;
  /** Attempts since midnight. */
  workedToday: number;
  wantedScan?: { trigger: ScanTrigger; firstAt: number; lastAt: number };
}

/** What a task may spend. The ledger holds each of its model calls to all three. */
export interface Allowance {
  /** Tasks that share `poolLimit`. */
  pool: string;
  share: number;
  poolLimit: number;
  /** On the week's use by all jobs together. */
  weekLimit: number;
}

export interface Commitment {
  used: number;
  /** What running tasks may still spend of their shares. */
  reserved: number;
}

export interface WeekUsage extends Commitment {
  pools: Map<string, Commitment>;
}
