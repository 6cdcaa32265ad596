import type { Clock } from '../core/clock';
import type { Prompt } from './prompt';
import type { TokenUsage } from './script';

const LIFETIME_MS = { '5m': 300_000, '1h': 3_600_000 };
const FEWEST_TOKENS = 512;
const LOOK_BACK_BLOCKS = 20;

export class PromptCache {
  private readonly expiries = new Map<string, number>();

  constructor(private readonly clock: Clock) {}

  /** Splits a prompt's tokens into read, written and uncached, and keeps its marked prefixes. */
  use(model: string, { prefixes, whole }: Prompt): Omit<TokenUsage, 'output'> {
    const now = this.clock.now();
    for (const [key, expiry] of this.expiries) if (expiry <= now) this.expiries.delete(key);

    let cacheRead = 0;
    let cached = 0;
    for (const [index, { digest, tokens, cacheFor }] of prefixes.entries()) {
      if (!cacheFor || tokens < FEWEST_TOKENS) continue;
      const hit = prefixes
        .slice(Math.max(0, index - LOOK_BACK_BLOCKS), index + 1)
        .findLast((prefix) => this.expiries.has(model + prefix.digest) && prefix.tokens > cached);
      cacheRead = hit?.tokens ?? cacheRead;
      cached = tokens;
      for (const kept of [digest, hit?.digest ?? digest]) {
        this.expiries.set(model + kept, now + LIFETIME_MS[cacheFor]);
      }
    }
    return { input: whole.tokens - cached, cacheRead, cacheWrite: cached - cacheRead };
  }
}
