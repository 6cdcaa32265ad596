import type { Place } from '../chat/events';
import type { MessageRef } from '../chat/messages';
import type { Requester } from '../coding/task';
import type { Repository } from '../settings/coding-policy';
import type { Criterion, Mark, PlanTaskRef, PlanTaskStatus } from './plan';

export const STOP_REASONS = [
  'all-done',
  'only-blocked',
  'count-reached',
  'stopped-after-task',
  'stopped',
  'task-failed',
  'over-budget',
  'plan-problem',
  'failed',
] as const;
export type StopReason = (typeof STOP_REASONS)[number];

export interface RunEnding {
  reason: StopReason;
  note?: string;
}

/** What was asked. It never changes. */
export interface PlanRunFacts {
  requester: Requester;
  repository: Repository;
  /** The most tasks to take on. */
  count?: number;
  /** For a run from chat. */
  origin?: Place;
  /** For a run from a terminal: the checkout, and the task queue of the machine that has it. */
  checkout?: { root: string; queue: string; excludesFile?: string };
  createdAt: number;
}

/** One go at one task of a plan. */
export interface Iteration extends PlanTaskRef {
  /** The coding task that does it. */
  task: number;
  title: string;
  criteria: Pick<Criterion, 'text' | 'ticked'>[];
  /** What the agent says it has done. It counts only once there is a commit. */
  marks: Mark[];
  /** What a reviewer must be told. */
  notices: string[];
  /** The commit that is being put on the branch, so that a retry can tell whether it got there. */
  landing?: string;
  commit?: { id: string; subject: string };
  /** Whether the plan had nothing more for the agent to do on this task. */
  settled?: boolean;
}

/** The files that an iteration's agent is given beside the code, and what it has made of them. */
export interface Papers {
  /** The plan file's bytes as the iteration found them, in base64. */
  original: string;
  plan: string;
  /** The project's memory as the iteration found it. */
  remembered: string;
  memory: string;
  message?: string;
}

export interface PlanRunProgress {
  state: 'running' | StopReason;
  note?: string;
  /** `now` cannot be taken back. */
  stopping?: 'after-task' | 'now';
  branch?: string;
  baseBranch?: string;
  /** The names under which the project's memory is kept. */
  project: string[];
  /** As the plans stood when they were last read. */
  tally?: Record<PlanTaskStatus, number>;
  problems: string[];
  /** What people have said in the run's thread. Each later task is told. */
  advice: { key: string; text: string }[];
  iterations: Iteration[];
  /** `run` is the one that opened it. */
  pull?: { number: number; url: string; draft: boolean; run: number };
  message?: MessageRef;
  endedAt?: number;
}

export interface PlanRun extends PlanRunFacts, PlanRunProgress {
  number: number;
  /** The chat thread, or the checkout. Only one run at a time has it. */
  threadKey: string;
}

/** What a chat message asks of plans. All but `start` are meant for the run in its thread. */
export type PlanOrder =
  | { verb: 'start'; text: string; count?: number }
  | { verb: 'stop' }
  | { verb: 'stop-after-task'; wanted: boolean }
  | { verb: 'advise'; text: string };
