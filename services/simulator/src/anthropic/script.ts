export interface ToolCall {
  name: string;
  input: Record<string, unknown>;
}

export interface TokenUsage {
  input: number;
  output: number;
  cacheRead: number;
  cacheWrite: number;
}

export type StreamFault = 'error-event' | 'cut' | 'stall';

/** With neither text nor tools, the reply has no content at all. */
export interface ScriptedReply {
  text?: string;
  tools?: ToolCall[];
  /** `tool_use` if there are tools, and `end_turn` if not, by default. */
  stopReason?: string;
  /** Replaces the counts that it names. */
  usage?: Partial<TokenUsage>;
  /** Breaks the first `times` (1 by default) answers for this turn. */
  stream?: StreamFault;
  times?: number;
}

export interface ToolResult {
  content: string;
  isError: boolean;
}

/** What a turn may base its reply on. */
export interface Seen {
  /** The results of the previous reply's calls, in the order of the calls. */
  lastResults: ToolResult[];
  /** Every `## Message from` block so far, heading included. */
  steering: string[];
  stepPrompt: string;
  /** Lets a turn be cut off until it is given more room. */
  maxTokens: number;
}

export type Turn = ScriptedReply | ((seen: Seen) => ScriptedReply);

/** By step name. `occurrence` is 1 the first time that a conversation reaches the step. */
export type Steps = Record<string, Turn[] | ((occurrence: number) => Turn[])>;

export interface Script {
  /** Looked for in the first user message. */
  match: string | RegExp;
  /** The answer when a branch name is asked for. */
  slug?: string;
  steps: Steps;
}

export function matches(match: Script['match'], text: string): boolean {
  // Unlike `test`, `search` keeps no position in a global pattern.
  return typeof match === 'string' ? text.includes(match) : text.search(match) >= 0;
}

/** Calls to Rookery's tools. */
export const tool = {
  shell: (command: string): ToolCall => ({ name: 'shell', input: { command } }),
  read: (path: string): ToolCall => ({ name: 'read', input: { path } }),
  search: (pattern: string): ToolCall => ({ name: 'search', input: { pattern } }),
  claim: (...paths: string[]): ToolCall => ({ name: 'claim', input: { paths } }),
  share: (kind: string, text: string): ToolCall => ({ name: 'share', input: { kind, text } }),
  ask: (question: string): ToolCall => ({ name: 'ask', input: { question } }),
  write: (path: string, content: string): ToolCall => ({
    name: 'edit',
    input: { path, new_text: content },
  }),
  replace: (path: string, oldText: string, newText: string): ToolCall => ({
    name: 'edit',
    input: { path, old_text: oldText, new_text: newText },
  }),
};
