import type { TokenUsage } from './task';

export type AgentOutcome =
  { ending?: undefined; answer: string } | { ending: 'agent-failed' | 'over-budget'; note: string };

/** One line of a task's transcript. The agent's conversation is rebuilt from these alone. */
export type TranscriptEntry =
  /** Starts a conversation. The model's thinking is signed over these, so they are kept. */
  | { type: 'conversation'; system: string; tools: object[]; briefing: string }
  | { type: 'prompt'; step: string; text: string }
  /** From a person, or Rookery's own "carry on". */
  | { type: 'message'; text: string }
  | { type: 'reply'; content: object[]; stopReason: string; refusal?: string; usage: TokenUsage }
  | { type: 'broken-reply'; error: string }
  | { type: 'result'; callId: string; output: string; isError: boolean }
  | { type: 'outcome'; step: string; outcome: AgentOutcome };
