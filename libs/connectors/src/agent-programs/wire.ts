// The Messages API, as far as a program and the gateway speak it to each other.
import { z } from 'zod';
import type { ModelTool } from '../anthropic';

/** The only prompt that a program gets. Its own syntax, such as `@file`, thus never meets a task's text. */
export const STAND_IN_PROMPT = 'Carry out the current step.';

export interface ToolCall {
  id: string;
  name: string;
  input: unknown;
}

export interface ToolAnswer {
  callId: string;
  output: string;
  isError: boolean;
}

/** What a program brings to a conversation. */
export interface Outfit {
  system: string;
  tools: ModelTool[];
}

/** A string is short for one text block. */
const blocksOf = <T extends z.ZodType>(block: T) =>
  z.preprocess(
    (value) => (typeof value === 'string' ? [{ type: 'text', text: value }] : (value ?? [])),
    z.array(block),
  );

const part = z.object({ type: z.string(), text: z.string().optional() });
const block = part.extend({
  tool_use_id: z.string().optional(),
  is_error: z.boolean().optional(),
  content: blocksOf(part).optional(),
});
const requestSchema = z.object({
  system: blocksOf(part).optional(),
  tools: z.array(z.unknown()).default([]),
  messages: z.array(z.object({ role: z.string(), content: blocksOf(block) })),
});
/** A tool that Anthropic runs, such as web search, has no schema. It would lead around the allowed hosts. */
const ownTool = z.object({
  name: z.string(),
  description: z.string().optional(),
  input_schema: z.looseObject({ type: z.literal('object') }),
});

/** From a program's first request. One with no tools is about something else, such as a title. */
export function outfitIn(body: unknown): Outfit | undefined {
  const { data: request } = requestSchema.safeParse(body);
  const tools = request?.tools.flatMap((tool) => ownTool.safeParse(tool).data ?? []) ?? [];
  if (!request || tools.length === 0) return undefined;
  // Where it works, and on what system, may come as a message.
  const blocks = [...(request.system ?? []), ...request.messages.flatMap(({ content }) => content)];
  return {
    system: paragraphs(blocks.map(({ text }) => text?.replace(STAND_IN_PROMPT, '').trim())),
    tools,
  };
}

/** In the order of the calls. Undefined unless the request answers every one. */
export function answersIn(body: unknown, calls: ToolCall[]): ToolAnswer[] | undefined {
  const messages = requestSchema.safeParse(body).data?.messages ?? [];
  const latest = messages
    .slice(messages.findLastIndex(({ role }) => role === 'assistant') + 1)
    .flatMap(({ content }) => content);
  const reminders = latest.filter(({ type }) => type === 'text').map(({ text }) => text);

  const answers: ToolAnswer[] = [];
  for (const call of calls) {
    const result = latest.find(({ tool_use_id }) => tool_use_id === call.id);
    if (!result) return undefined;
    const parts = (result.content ?? []).map(({ type, text }) => text ?? `[${type} left out]`);
    const output = paragraphs(call === calls.at(-1) ? [...parts, ...reminders] : parts);
    answers.push({ callId: call.id, output, isError: result.is_error ?? false });
  }
  return answers;
}

function paragraphs(texts: (string | undefined)[]): string {
  return texts.filter(Boolean).join('\n\n').toWellFormed();
}

export const PING = serverSent({ type: 'ping' });

/** A streamed reply that makes these calls. It reports no usage, so a program never compacts. */
export function streamOf(calls: ToolCall[], model: string): string {
  const usage = { input_tokens: 0, output_tokens: 0 };
  const id = `msg_${calls[0]?.id}`;
  return [
    {
      type: 'message_start',
      message: { id, type: 'message', role: 'assistant', model, content: [], usage },
    },
    ...calls.flatMap(({ id, name, input }, index) => [
      {
        type: 'content_block_start',
        index,
        content_block: { type: 'tool_use', id, name, input: {} },
      },
      {
        type: 'content_block_delta',
        index,
        delta: { type: 'input_json_delta', partial_json: JSON.stringify(input) },
      },
      { type: 'content_block_stop', index },
    ]),
    { type: 'message_delta', delta: { stop_reason: 'tool_use', stop_sequence: null }, usage },
    { type: 'message_stop' },
  ]
    .map(serverSent)
    .join('');
}

function serverSent(event: { type: string }): string {
  return `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`;
}
