import type Anthropic from '@anthropic-ai/sdk';

export type ModelMessage = Anthropic.MessageParam;
export type ModelContent = Anthropic.ContentBlock;
export type ModelTool = Anthropic.Tool;

/** In tokens. The three kinds of input do not overlap, and output includes thinking. */
export interface Usage {
  input: number;
  output: number;
  cacheRead: number;
  cacheWrite: number;
}

/** Thinking is signed over `system`, `tools` and earlier messages, so only ever append. */
export interface ModelRequest {
  model: string;
  system: string;
  tools?: ModelTool[];
  messages: ModelMessage[];
  maxTokens: number;
  effort?: 'low' | 'medium' | 'high' | 'xhigh' | 'max';
  /** Current models think either way, but by default show none of it. */
  showThinking?: boolean;
}

export interface ModelReply {
  /**
   * Fit to send back unchanged, unless there is none. If the reply was cut off, its last tool call
   * may have lost part of its input: answer it, but do not run it.
   */
  content: ModelContent[];
  stopReason: string;
  /** Why the model declined, when `stopReason` is `refusal`. */
  refusal?: string;
  usage: Usage;
}
