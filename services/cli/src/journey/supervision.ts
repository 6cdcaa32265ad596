import { Mishap } from '@rookery/rules/journeys';
import { inspect, stripVTControlCharacters } from 'node:util';
import { placeOf } from './user-code';

const LONGEST_MESSAGE = 4000;

/** Calls the user's code, and makes a failure of all that can go wrong there. */
export class Supervision {
  /** Errors that nobody awaited, such as that of an assertion in a timer. */
  readonly #strays: unknown[] = [];
  readonly #onStray = (error: unknown): void => void this.#strays.push(error);

  constructor(private readonly timeoutMs: number) {
    process.on('uncaughtException', this.#onStray);
  }

  async call<T>(during: string, work: () => T): Promise<Awaited<T>> {
    const { promise: late, reject } = Promise.withResolvers<never>();
    const overdue = `It did not finish within the stepTimeout of ${this.timeoutMs / 1000} s.`;
    const timer = setTimeout(reject, this.timeoutMs, overdue);
    try {
      const result = await Promise.race([work(), late]);
      await new Promise(setImmediate); // Lets a rejection that nobody handled come to light.
      if (this.#strays.length > 0) throw this.#strays.splice(0)[0];
      return result;
    } catch (error) {
      const message = stripVTControlCharacters(describe(error)).trim().slice(0, LONGEST_MESSAGE);
      throw new Mishap({ during, message, place: placeOf(error) });
    } finally {
      clearTimeout(timer);
    }
  }

  end(): void {
    process.off('uncaughtException', this.#onStray);
  }
}

function describe(error: unknown): string {
  if (typeof error === 'string') return error;
  if (!(error instanceof Error)) return inspect(error);
  // All that fetch says for itself is "fetch failed".
  const cause = error.cause instanceof Error && error.cause.message;
  return (error.message || error.name) + (cause ? ` (${cause})` : '');
}
