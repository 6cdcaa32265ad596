import { createHash } from 'node:crypto';
import { isRecord } from '../core/http';
import type { MessagesRequest } from './request';

const CHARACTERS_PER_TOKEN = 4;

/** The prompt from its start up to the end of one block. */
export interface Prefix {
  digest: string;
  tokens: number;
  /** Set where the request asks for the prefix to be cached. */
  cacheFor?: '5m' | '1h';
}

export interface Prompt {
  whole: Prefix;
  /** One for each block, in the order tools, system, messages. */
  prefixes: Prefix[];
  /** What precedes each message. */
  beforeMessage: Prefix[];
}

interface Part {
  cache_control?: { ttl?: '5m' | '1h' } | null;
}

export function digestOf(...parts: string[]): string {
  return createHash('sha256').update(parts.join('\0')).digest('hex').slice(0, 24);
}

export function countTokens(text: string): number {
  return Math.ceil(text.length / CHARACTERS_PER_TOKEN);
}

/** Key order, cache marks and thinking, which a client may drop, leave the digests unchanged. */
export function measurePrompt(request: MessagesRequest): Prompt {
  let whole: Prefix = { digest: '', tokens: 0 };
  const prefixes: Prefix[] = [];
  const append = (place: string, { cache_control, ...part }: Part) => {
    const text = JSON.stringify(part, withSortedKeys);
    whole = {
      digest: digestOf(whole.digest, place, text),
      tokens: whole.tokens + countTokens(text),
      cacheFor: cache_control ? (cache_control.ttl ?? '5m') : undefined,
    };
    prefixes.push(whole);
  };

  for (const definition of request.tools) append('tools', definition);
  for (const block of request.system) append('system', block);
  const beforeMessage = request.messages.map(({ role, content }) => {
    const before = whole;
    for (const block of content) {
      if (block.type !== 'thinking' && block.type !== 'redacted_thinking') append(role, block);
    }
    return before;
  });
  if (request.cache_control) whole.cacheFor ??= request.cache_control.ttl ?? '5m';
  return { whole, prefixes, beforeMessage };
}

function withSortedKeys(_: string, value: unknown): unknown {
  if (!isRecord(value)) return value;
  const present = Object.entries(value).filter(([, field]) => field !== null);
  return Object.fromEntries(present.sort(([a], [b]) => (a < b ? -1 : 1)));
}
