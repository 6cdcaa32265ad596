import { z } from 'zod';
import { parseOrRefuse } from '../core/refusal';

const cacheControl = z
  .strictObject({ type: z.literal('ephemeral'), ttl: z.enum(['5m', '1h']).optional() })
  .nullish();

const text = z.strictObject({
  type: z.literal('text'),
  text: z.string().regex(/\S/, 'text content blocks must contain non-whitespace text'),
  citations: z.array(z.unknown()).nullish(),
  cache_control: cacheControl,
});

/** A string is short for one text block. */
const blocksOf = <T extends z.ZodType>(block: T) =>
  z.preprocess(
    (value) => (typeof value !== 'string' ? value : value ? [{ type: 'text', text: value }] : []),
    z.array(block),
  );

const block = z.discriminatedUnion('type', [
  text,
  z.strictObject({ type: z.literal('thinking'), thinking: z.string(), signature: z.string() }),
  z.strictObject({ type: z.literal('redacted_thinking'), data: z.string() }),
  z.strictObject({
    type: z.literal('tool_use'),
    id: z.string().regex(/^[\w-]+$/),
    name: z.string(),
    input: z.record(z.string(), z.unknown()),
    caller: z.unknown().optional(),
    cache_control: cacheControl,
  }),
  z.strictObject({
    type: z.literal('tool_result'),
    tool_use_id: z.string(),
    content: z.union([z.string(), z.array(text)]).default(''),
    is_error: z.boolean().default(false),
    cache_control: cacheControl,
  }),
]);

const message = z.strictObject({
  role: z.enum(['user', 'assistant']),
  content: blocksOf(block).refine((blocks) => blocks.length > 0, 'must have non-empty content'),
});

const toolDefinition = z.looseObject({
  name: z.string().regex(/^[\w-]{1,64}$/),
  input_schema: z.looseObject({ type: z.literal('object') }),
  cache_control: cacheControl,
});

const request = z.strictObject({
  model: z.string(),
  max_tokens: z.int().positive(),
  system: blocksOf(text).default([]),
  tools: z.array(toolDefinition).default([]),
  messages: z.array(message).min(1).transform(mergeNeighbours),
  stream: z.boolean().default(false),
  cache_control: cacheControl,
  output_config: z
    .strictObject({
      effort: z.enum(['low', 'medium', 'high', 'xhigh', 'max']).nullish(),
      format: z.unknown().optional(),
    })
    .optional(),
  thinking: z.looseObject({ type: z.string() }).optional(),
  tool_choice: z.looseObject({ type: z.enum(['auto', 'any', 'tool', 'none']) }).optional(),
  stop_sequences: z.array(z.string()).optional(),
  metadata: z.unknown().optional(),
  temperature: z.number().optional(),
  top_p: z.number().optional(),
  top_k: z.number().optional(),
});

export type Block = z.infer<typeof block>;
export type Message = z.infer<typeof message>;
/** With every message's content as blocks, and neighbouring messages of one role merged. */
export type MessagesRequest = z.infer<typeof request>;

export function parseRequest(body: unknown): MessagesRequest {
  return parseOrRefuse(request, body, 400, 'invalid_request_error');
}

export function blocksOfType<Type extends Block['type']>(
  type: Type,
  blocks: Block[] = [],
): Extract<Block, { type: Type }>[] {
  return blocks.filter((one): one is Extract<Block, { type: Type }> => one.type === type);
}

export function textOf(content: string | Block[] | undefined): string {
  if (typeof content === 'string') return content;
  return blocksOfType('text', content)
    .map((one) => one.text)
    .join('\n\n');
}

function mergeNeighbours(messages: Message[]): Message[] {
  const merged: Message[] = [];
  for (const { role, content } of messages) {
    const previous = merged.at(-1);
    if (previous?.role === role) previous.content.push(...content);
    else merged.push({ role, content: [...content] });
  }
  return merged;
}
