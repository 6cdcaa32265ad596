import { Refusal } from '../core/refusal';
import type { Model } from './models';
import type { Prompt } from './prompt';
import { blocksOfType, type MessagesRequest } from './request';
import { signedFor } from './signature';

const CURRENT_VERSION = '2026-10-21';
const VERSIONS = [CURRENT_VERSION, '2023-06-01'];
const SAMPLING_FIELDS = ['temperature', 'top_p', 'top_k'] as const;
const MOST_CACHE_MARKS = 4;

interface Case {
  request: MessagesRequest;
  prompt: Prompt;
  model: Model;
  version: string;
}

/** Refuses, with the first problem found, a well-formed request that the API would not take. */
export function enforceRules(given: Case): void {
  for (const rule of [parameters, toolPairing, signatures, size]) {
    for (const problem of rule(given)) throw new Refusal(400, 'invalid_request_error', problem);
  }
}

function* parameters({ request, model, version }: Case): Generator<string> {
  const { thinking, tool_choice, tools, messages } = request;
  if (!VERSIONS.includes(version)) yield `anthropic-version: must be ${VERSIONS.join(' or ')}`;
  for (const field of SAMPLING_FIELDS) {
    if (version === CURRENT_VERSION && field in request) yield `${field}: is not supported`;
  }
  if (thinking && model.refusedThinking.includes(thinking.type)) {
    yield `thinking.type: "${thinking.type}" is not supported by this model`;
  }
  if (!model.takesForcedTools && (tool_choice?.type === 'any' || tool_choice?.type === 'tool')) {
    yield `tool_choice: "${tool_choice.type}" is not supported by this model`;
  }
  if (new Set(tools.map(({ name }) => name)).size < tools.length) {
    yield 'tools: names must be unique';
  }
  if (!model.takesPrefill && messages.at(-1)?.role === 'assistant') {
    yield 'messages: this model takes no prefill, so the last message must be from the user';
  }
}

function* toolPairing({ request: { messages } }: Case): Generator<string> {
  const used = new Set<string>();
  for (const [index, { role, content }] of messages.entries()) {
    const at = `messages.${index}`;
    const calls = blocksOfType('tool_use', content);
    const results = blocksOfType('tool_result', content);
    if ((role === 'user' ? calls : results).length > 0) {
      yield `${at}: tool_use belongs to the assistant, and tool_result to the user`;
    }
    for (const { id } of calls) {
      if (used.has(id)) yield `${at}: tool_use ids must be unique: ${id}`;
      used.add(id);
    }

    const open = new Set(
      blocksOfType('tool_use', messages[index - 1]?.content).map(({ id }) => id),
    );
    for (const { tool_use_id: id, is_error, content: output } of results) {
      if (!open.delete(id)) yield `${at}: unexpected or repeated tool_use_id: ${id}`;
      if (is_error && output.length === 0) yield `${at}: a failed tool_result needs content`;
    }
    if (open.size > 0) yield `${at}: tool_use ids have no tool_result: ${[...open].join(', ')}`;
    if (content.slice(0, results.length).some(({ type }) => type !== 'tool_result')) {
      yield `${at}: tool_result blocks must come before any other content`;
    }
  }
}

function* signatures({ request, prompt, model }: Case): Generator<string> {
  for (const [index, { content }] of request.messages.entries()) {
    for (const block of blocksOfType('thinking', content)) {
      const conversation = signedFor(block);
      if (!conversation) yield `messages.${index}: invalid signature in a thinking block`;
      if (model.bindsThinking && conversation !== prompt.beforeMessage[index]?.digest) {
        yield `messages.${index}: a thinking block is bound to a different conversation`;
      }
    }
  }
}

function* size({ request, prompt, model }: Case): Generator<string> {
  if (request.max_tokens > model.maxOutput) yield `max_tokens: at most ${model.maxOutput}`;
  if (prompt.prefixes.filter(({ cacheFor }) => cacheFor).length > MOST_CACHE_MARKS) {
    yield `cache_control: at most ${MOST_CACHE_MARKS} blocks may have it`;
  }
  if (prompt.whole.tokens > model.contextWindow) {
    yield `prompt is too long: ${prompt.whole.tokens} tokens > ${model.contextWindow} maximum`;
  }
}
