import { CancellationScope, log } from '@temporalio/workflow';
import { setbackFrom } from '../failures';

/**
 * Runs chat work in the background, so that an outage there never holds up the real work. Work in
 * one lane runs in order. None of it is cancellable: people are told of a cancellation too.
 */
export class Lanes {
  readonly #lanes = new Map<string, Promise<void>>();

  add(lane: string, work: () => Promise<void>): void {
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
    for (const [lane, done] of this.#lanes) {
      await done;
      if (this.#lanes.get(lane) === done) this.#lanes.delete(lane);
    }
    if (this.#lanes.size > 0) await this.drain();
  }
}
