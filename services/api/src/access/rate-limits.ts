import { digest } from '@rookery/runtime';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { admissionOf } from '../rest/caller';
import { TooManyRequests } from '../rest/problems';

type Limiter = ReturnType<FastifyInstance['createRateLimit']>;

/** One wrong credential counts for as much as this many calls. */
const FAILURE_WEIGHT = 40;
const MOST_REMEMBERED = 10_000;

/** Each API process counts for itself, a minute at a time. */
export class RateLimits {
  readonly #byPerson: Limiter;
  readonly #byAddress: Limiter;
  readonly #failures: Limiter;
  /** Credentials that have worked. A stranger behind the same proxy cannot lock these out. */
  readonly #proven = new Set<string>();

  constructor(fastify: FastifyInstance, max: number) {
    const timeWindow = 60_000;
    this.#byAddress = fastify.createRateLimit({ max, timeWindow });
    this.#failures = fastify.createRateLimit({ max: Math.ceil(max / FAILURE_WEIGHT), timeWindow });
    this.#byPerson = fastify.createRateLimit({
      max,
      timeWindow,
      keyGenerator: (request) => admissionOf(request).caller.email,
    });
  }

  async countCaller(request: FastifyRequest): Promise<void> {
    refuseExcess(await this.#byPerson(request), 'calls');
  }

  async countStranger(request: FastifyRequest): Promise<void> {
    refuseExcess(await this.#byAddress(request), 'calls');
  }

  /** Looks a secret up, unless too many wrong ones have come from this network address. */
  async attempt<T>(
    request: FastifyRequest,
    secret: string,
    lookUp: () => Promise<T | undefined>,
  ): Promise<T | undefined> {
    const mark = digest(secret);
    if (!this.#proven.has(mark))
      refuseExcess(await this.#failures(request, { increment: false }), 'wrong credentials');
    const found = await lookUp();
    if (found === undefined) {
      this.#proven.delete(mark);
      await this.#failures(request);
    } else {
      if (this.#proven.size >= MOST_REMEMBERED) this.#proven.clear();
      this.#proven.add(mark);
    }
    return found;
  }
}

function refuseExcess(verdict: Awaited<ReturnType<Limiter>>, what: string): void {
  if (!verdict.isAllowed && verdict.isExceeded)
    throw new TooManyRequests(what, Math.max(1, verdict.ttlInSeconds));
}
