import type { AgentOutcome, Bulletin } from '@rookery/schemas';
import type { Bench } from '../workbench';
import type { Toolbox } from './toolbox';

/** Has a say in each move of a step. By throwing, it stops the step where it can be taken up again. */
export interface Supervisor {
  /** Whether calls that have no result are known not to have run. */
  readonly wasParked: boolean;
  oversee(toolbox: Toolbox): Toolbox;
  /** Asked before each call to the model. */
  bulletins(): Promise<Bulletin[]>;
}

export interface Assignment {
  task: number;
  /** Names the step. Given the same key again, an agent carries on where it was. */
  key: string;
  prompt: string;
  model: string;
  readOnly: boolean;
  /** The task and its surroundings. Asked for whenever a conversation starts. */
  briefing(): Promise<string>;
  bench: Bench;
  signal: AbortSignal;
  supervisor?: Supervisor;
}

/**
 * Does one step of a task. An agent keeps its transcript, its checkpoints and its spending in the
 * store as it goes, so that the step can resume on another worker.
 */
export interface CodingAgent {
  work(assignment: Assignment): Promise<AgentOutcome>;
}
