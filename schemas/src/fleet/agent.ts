import type { MessageRef } from '../chat/messages';
import type { CodingTask } from '../coding/task';

export type Health = 'active' | 'stale' | 'stuck' | 'dead';

/** What a running agent is held up by. */
export type AgentWait = 'resume' | 'answer' | 'files' | 'message';

export interface AgentDetails {
  /** An interactive agent stays for further messages. A headless one ends with its task. */
  mode: 'interactive' | 'headless';
  /** The folder of the repository to which its changes are confined. Empty for all of it. */
  directory: string;
  moves: number;
  /** Every task that it has worked as, oldest first. A restart or a move begins another. */
  tasks: number[];
  /** Steps in a conversation that it has brought along, whose keys it must not use again. */
  earlierSteps: number;
  /** It was waiting for a message when it was moved, and still does. */
  startsIdle?: boolean;
  suspended?: boolean;
  waitsFor?: AgentWait;
  /** It was paused before tool calls, which have therefore not run. */
  parked?: boolean;
}

export interface FleetAgent extends AgentDetails {
  /** That of its first task. */
  number: number;
  name: string;
  task: number;
}

/** What an agent's health is judged by. */
export interface Vitals {
  task: CodingTask;
  /** Absent for an ordinary task, which has a name and a health all the same. */
  agent?: FleetAgent;
  /** Since its last step, reply or tool result or, while it waits, its workflow's last look. */
  quietMs: number;
  /** Whether the model has the move. If not, a command or a check may be running. */
  isThinking: boolean;
  /** The tool calls of its latest replies, newest first. */
  latestCalls: string[];
}

export interface AttentionRequest {
  kind: 'question' | 'permission';
  /** The question, or the command. */
  text: string;
}

export interface AttentionOutcome {
  state: 'allowed' | 'denied' | 'answered' | 'withdrawn';
  by?: string;
  note?: string;
}

export interface Attention extends AttentionRequest {
  number: number;
  task: number;
  agentName: string;
  repository: string;
  askedAt: number;
  outcome?: AttentionOutcome;
  card?: MessageRef;
}
