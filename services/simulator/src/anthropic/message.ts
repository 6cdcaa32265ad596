import { countTokens, digestOf, type Prefix } from './prompt';
import type { MessagesRequest } from './request';
import type { ScriptedReply, TokenUsage } from './script';
import { sign } from './signature';

const THINKING_TOKENS = 20;

export type ReplyBlock =
  | { type: 'thinking'; thinking: string; signature: string }
  | { type: 'text'; text: string; citations: null }
  | { type: 'tool_use'; id: string; name: string; input: object; caller: { type: 'direct' } };

export interface WireMessage {
  id: string;
  type: 'message';
  role: 'assistant';
  model: string;
  content: ReplyBlock[];
  stop_reason: string;
  stop_sequence: null;
  stop_details: { type: 'refusal'; category: string; explanation: string } | null;
  usage: {
    input_tokens: number;
    output_tokens: number;
    cache_read_input_tokens: number;
    cache_creation_input_tokens: number;
  };
}

export function outputTokens({ text = '', tools = [] }: ScriptedReply): number {
  return THINKING_TOKENS + countTokens(text + JSON.stringify(tools));
}

/** Ids come from the prompt, so that a repeated call gets the same ones. */
export function composeMessage(
  reply: ScriptedReply,
  { model, thinking }: Pick<MessagesRequest, 'model' | 'thinking'>,
  prompt: Prefix,
  usage: TokenUsage,
): WireMessage {
  const stopReason = reply.stopReason ?? (reply.tools?.length ? 'tool_use' : 'end_turn');
  const explanation = reply.text ?? 'The scripted model declines.';
  return {
    id: `msg_${prompt.digest}`,
    type: 'message',
    role: 'assistant',
    model,
    content: contentOf(reply, prompt, thinking?.display === 'summarized'),
    stop_reason: stopReason,
    stop_sequence: null,
    stop_details:
      stopReason === 'refusal' ? { type: 'refusal', category: 'cyber', explanation } : null,
    usage: {
      input_tokens: usage.input,
      output_tokens: usage.output,
      cache_read_input_tokens: usage.cacheRead,
      cache_creation_input_tokens: usage.cacheWrite,
    },
  };
}

function contentOf(
  { text, tools = [] }: ScriptedReply,
  prompt: Prefix,
  shown: boolean,
): ReplyBlock[] {
  const blocks = tools.map(({ name, input }, index): ReplyBlock => {
    const id = `toolu_${digestOf(prompt.digest, String(index))}`;
    return { type: 'tool_use', id, name, input, caller: { type: 'direct' } };
  });
  if (text) blocks.unshift({ type: 'text', text, citations: null });
  if (blocks.length === 0) return [];
  // Current models sign their thinking and, by default, show none of it.
  const next = tools.length > 0 ? `use ${tools.map(({ name }) => name).join(' and ')}` : 'answer';
  const thinking = shown ? `This model is scripted, and its script says to ${next} next.` : '';
  return [{ type: 'thinking', thinking, signature: sign(thinking, prompt) }, ...blocks];
}
