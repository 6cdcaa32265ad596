import type { AgentOutcome } from '@rookery/schemas';
import type { Bench } from '../workbench';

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
}

/**
 * Does one step of a task. An agent keeps its transcript, its checkpoints and its spending in the
 * store as it goes, so that the step can resume on another worker.
 */
export interface CodingAgent {
  work(assignment: Assignment): Promise<AgentOutcome>;
}
