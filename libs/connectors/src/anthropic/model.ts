import Anthropic, { type ClientOptions } from '@anthropic-ai/sdk';
import type { Settings } from '@rookery/schemas';
import { brokenStream, translate } from './failures';
import type { ModelContent, ModelReply, ModelRequest, Usage } from './types';

const DEFAULT_IDLE_TIMEOUT_MS = 120_000;
const CACHED = { type: 'ephemeral' } as const;

export interface AnthropicOptions {
  apiKey: string;
  baseUrl: string;
  /** How long the API may send nothing, not even a ping. Two minutes by default. */
  idleTimeoutMs?: number;
}

export interface RespondOptions {
  signal?: AbortSignal;
  /** Hears the running total as the stream reports it, so that a broken call is still counted. */
  onUsage?: (soFar: Usage) => void;
}

/** The Messages API: streamed, cached, one attempt a call, and its failures translated. */
export class AnthropicModel {
  readonly #client: Anthropic;

  static from(settings: NonNullable<Settings['anthropic']>): AnthropicModel {
    const { ANTHROPIC_API_KEY: apiKey, ANTHROPIC_BASE_URL: baseUrl } = settings;
    return new AnthropicModel({ apiKey, baseUrl });
  }

  constructor({ apiKey, baseUrl, idleTimeoutMs = DEFAULT_IDLE_TIMEOUT_MS }: AnthropicOptions) {
    this.#client = new Anthropic({
      apiKey,
      baseURL: baseUrl,
      maxRetries: 0,
      timeout: idleTimeoutMs, // For a stream, this covers only the wait for its headers.
      streamIdleTimeout: idleTimeoutMs,
      fetchOptions: { redirect: 'error' },
      // Left out, each of these would be read from the environment.
      webhookKey: null,
      logLevel: 'off',
      openTelemetry: false,
    });
    // No option keeps out ANTHROPIC_CUSTOM_HEADERS, which could even replace the key.
    delete (this.#client as unknown as { _options: ClientOptions })._options.defaultHeaders;
  }

  /** Tries the key, and spends no tokens. */
  async verify(): Promise<void> {
    await this.#client.models.list({ limit: 1 }).catch((error: unknown) => {
      throw translate(error, 'any model');
    });
  }

  async respond(
    request: ModelRequest,
    { signal, onUsage }: RespondOptions = {},
  ): Promise<ModelReply> {
    signal?.throwIfAborted();
    const message = await this.#client.messages
      .stream(toParams(request), { signal })
      .on('streamEvent', ({ type }, { usage }) => {
        if (type === 'message_start' || type === 'message_delta') onUsage?.(toUsage(usage));
      })
      .finalMessage()
      .catch((error: unknown) => {
        signal?.throwIfAborted();
        throw translate(error, request.model);
      });
    return toReply(message);
  }
}

function toParams(request: ModelRequest): Anthropic.MessageStreamParams {
  const { model, system, tools, messages, maxTokens, effort, showThinking } = request;
  return {
    model,
    messages,
    max_tokens: maxTokens,
    // One cache entry serves every task with this system prompt; the other follows the last block.
    ...(system && { system: [{ type: 'text', text: system, cache_control: CACHED }] }),
    cache_control: CACHED,
    ...(tools?.length && { tools }),
    ...(showThinking && { thinking: { type: 'adaptive', display: 'summarized' } }),
    ...(effort && { output_config: { effort } }),
  };
}

function toReply({ content, stop_reason, stop_details, usage }: Anthropic.Message): ModelReply {
  if (!stop_reason) throw brokenStream();
  return {
    content: content.filter(isAcceptedBack),
    stopReason: stop_reason,
    ...(stop_reason === 'refusal' && {
      refusal: stop_details?.explanation ?? stop_details?.category ?? 'No reason was given.',
    }),
    usage: toUsage(usage),
  };
}

/** The API can write blank text, or be cut off before it signs a thought, yet refuses both. */
function isAcceptedBack(block: ModelContent): boolean {
  if (block.type === 'thinking') return Boolean(block.signature);
  return block.type !== 'text' || block.text.trim() !== '';
}

function toUsage(usage: Anthropic.Usage): Usage {
  return {
    input: usage.input_tokens,
    output: usage.output_tokens,
    cacheRead: usage.cache_read_input_tokens ?? 0,
    cacheWrite: usage.cache_creation_input_tokens ?? 0,
  };
}
