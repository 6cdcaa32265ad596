export type PlanTaskStatus = 'complete' | 'blocked' | 'ignored' | 'pending';

export interface Criterion {
  text: string;
  ticked: boolean;
  blocked: boolean;
  /** Lines count from 1. */
  line: number;
}

/** Finds a task again after its file has been edited. */
export interface PlanTaskRef {
  file: string;
  id: string;
  /** How many tasks before it in the file have the same id. */
  repeat: number;
}

export interface PlanTask extends PlanTaskRef {
  title: string;
  status: PlanTaskStatus;
  line: number;
  /** As written, from its heading to its end. */
  text: string;
  criteria: Criterion[];
}

/** Something that may not have been read as its writer meant. */
export interface PlanProblem {
  file: string;
  line?: number;
  message: string;
  /** `unreadable`: the whole file. `missed-task`: a task may be hiding here. */
  kind?: 'unreadable' | 'missed-task';
}

export interface Plan {
  /** From the repository's root. */
  file: string;
  tasks: PlanTask[];
  problems: PlanProblem[];
}

/** The one kind of edit that Rookery makes to a plan: a tick or, with a reason, a block. */
export interface Mark {
  criterion: string;
  /** How many of the task's criteria before it have the same text. */
  repeat: number;
  blockedBy?: string;
}
