import type { Notice } from '@rookery/schemas';
import { CancellationScope, condition, log } from '@temporalio/workflow';
import { setbackFrom } from '../failures';
import { announce, showCard } from './activities';

const FIRST_PAUSE_MS = 30_000;
const LONGEST_PAUSE_MS = 6 * 3_600_000;

/**
 * Keeps chat up to date in the background, so that an outage there never holds up a change in
 * Graph or a deadline. Its work is not cancellable: people are told of a cancellation too.
 */
export class Announcer {
  #cardIsStale = false;
  #closing = false;
  readonly #lanes = new Map<string, Promise<void>>();

  constructor(private readonly number: number) {}

  /** Changes that come faster than the card can be drawn are shown together. */
  refreshCard(): void {
    if (this.#cardIsStale) return;
    this.#cardIsStale = true;
    this.inLane('card', () => this.#drawCard());
  }

  tellRequester(notice: Notice): void {
    this.inLane('requester', () => announce(this.number, notice));
  }

  /** These go in the card's thread, so they follow the card. */
  tellApprovers(notice: Notice): void {
    this.inLane('card', () => announce(this.number, notice));
  }

  /** Work in one lane runs in order. Lanes do not wait for each other. */
  inLane(lane: string, work: () => Promise<void>): void {
    const earlier = this.#lanes.get(lane);
    const done = CancellationScope.nonCancellable(async () => {
      await earlier;
      await work().catch((error: unknown) =>
        log.error('A message was not delivered', { lane, reason: setbackFrom(error).message }),
      );
    });
    this.#lanes.set(lane, done);
  }

  async drain(): Promise<void> {
    this.#closing = true;
    for (const [lane, done] of this.#lanes) {
      await done;
      if (this.#lanes.get(lane) === done) this.#lanes.delete(lane);
    }
    if (this.#lanes.size > 0) await this.drain();
  }

  /** Without its card nobody can decide a request, so this outlasts an operator's repair. */
  async #drawCard(): Promise<void> {
    for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      this.#cardIsStale = false;
      try {
        return await showCard(this.number);
      } catch (error) {
        const { permanent, message } = setbackFrom(error);
        log.error('The approval card could not be shown', { reason: message });
        if (pause === FIRST_PAUSE_MS) this.tellRequester({ type: 'unreachable' });
        if (permanent || (await condition(() => this.#closing || this.#cardIsStale, pause))) return;
      }
    }
  }
}
