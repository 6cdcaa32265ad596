import type { CallRequest } from '../core/calls';
import type { Answer } from '../core/gateway';
import { bearerToken } from '../core/http';
import { Refusal } from '../core/refusal';
import type { World } from '../core/world';
import { credentials, prefixes } from '../environment';
import type { AnalyticsScripts } from './analytics-roles';
import { PromptCache } from './cache';
import { inOnePiece, OPENING_OUTPUT_TOKENS, streamed } from './delivery';
import { dialect } from './dialect';
import { composeMessage, outputTokens } from './message';
import { requireModel } from './models';
import { measurePrompt } from './prompt';
import { parseRequest, type MessagesRequest } from './request';
import { RequestLog, type ModelCall } from './request-log';
import { enforceRules } from './rules';
import type { Script } from './script';
import { ScriptedModel } from './scripted-model';

const LARGEST_REQUEST_BYTES = 32 * 2 ** 20;

export interface AnthropicSimulator {
  /** `contextWindow`, in tokens, replaces that of every model. */
  readonly switches: { contextWindow?: number };
  /** Set one to replace the honest answer of a role in analytics. */
  readonly roles: AnalyticsScripts;
  readonly requests: readonly ModelCall[];
  /** Of the scripts that match a conversation, the newest answers. */
  script(script: Script): void;
  /** The latest request, in full, of the latest conversation whose first message matches. */
  lastRequest(match?: Script['match']): MessagesRequest | undefined;
}

export function simulateAnthropic({ gateway, clock }: World): AnthropicSimulator {
  const switches: AnthropicSimulator['switches'] = {};
  const scripted = new ScriptedModel();
  const cache = new PromptCache(clock);
  const log = new RequestLog();

  function handle(received: CallRequest): Answer {
    admit(received);
    const request = parseRequest(received.body);
    const prompt = measurePrompt(request);
    const model = requireModel(request.model);
    model.contextWindow = switches.contextWindow ?? model.contextWindow;
    enforceRules({ request, prompt, model, version: `${received.headers['anthropic-version']}` });

    const { reply, fault, ...place } = scripted.decide(request);
    const usage = {
      ...cache.use(request.model, prompt),
      output: Math.min(outputTokens(reply), request.max_tokens),
      ...reply.usage,
    };
    if (fault) usage.output = OPENING_OUTPUT_TOKENS;
    const call = { ...place, usage, completed: false };
    log.record(call, request);

    const message = composeMessage(reply, request, prompt.whole, usage);
    const deliver = request.stream ? streamed : inOnePiece;
    return deliver({ message, fault, onComplete: () => (call.completed = true) });
  }

  gateway.serve(prefixes.anthropic, dialect, [
    {
      operation: 'anthropic.messages',
      method: 'POST',
      path: '/v1/messages',
      // With room to spare, so that an oversized request is refused in the vendor's words.
      bodyLimit: 2 * LARGEST_REQUEST_BYTES,
      unlogged: ['system', 'tools', 'messages'],
      handle,
    },
    {
      operation: 'anthropic.models',
      method: 'GET',
      path: '/v1/models',
      handle(request) {
        admit(request);
        const id = 'claude-haiku-4-5';
        const data = [{ type: 'model', id }];
        return { status: 200, body: { data, has_more: false, first_id: id, last_id: id } };
      },
    },
  ]);
  return {
    switches,
    roles: scripted.roles,
    requests: log.calls,
    script: (script) => scripted.add(script),
    lastRequest: (match) => log.last(match),
  };
}

function admit(request: CallRequest): void {
  if ((bearerToken(request) ?? request.headers['x-api-key']) !== credentials.anthropicKey) {
    throw new Refusal(401, 'authentication_error', 'The API key is not valid.');
  }
  if (Number(request.headers['content-length']) > LARGEST_REQUEST_BYTES) {
    throw new Refusal(413, 'request_too_large', 'The request is larger than 32 MB.');
  }
}
