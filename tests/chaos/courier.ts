import type { Delivery } from '@rookery/simulator';
import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Dice } from './dice';

const REPEAT_SHARE = 0.2;
/** Long enough for a copy to arrive after later events of the same request. */
const LATEST_COPY_MS = 8000;
const LONGEST_PAUSE_MS = 2000;

/** What all couriers share. It emits `message` with the time at which an acknowledged one was first sent. */
export class Depot extends EventEmitter<{ message: [sentAt: number] }> {
  faulty = false;
  readonly counts = { retried: 0, repeated: 0 };
  readonly copies: Promise<unknown>[] = [];
}

/** Delivers the events of one request as a vendor does: at least once, and in no set order. */
export class Courier {
  acknowledged = 0;

  constructor(
    readonly depot: Depot,
    private readonly dice: Dice,
  ) {}

  /** Resolves once the event is acknowledged. `disguises` are the ways in which a copy may differ. */
  async deliver<Sent extends Delivery>(
    first: Sent | Promise<Sent>,
    disguises: object[] = [],
  ): Promise<Sent> {
    const delivery = await first;
    const again = () => delivery.redeliver(this.dice.pick([{}, ...disguises]));
    for (let { status } = delivery, pauseMs = 100; !isAcknowledged(status); pauseMs *= 2) {
      await sleep(Math.min(pauseMs, LONGEST_PAUSE_MS));
      this.depot.counts.retried++;
      ({ status } = await again());
    }
    this.acknowledged++;

    if (this.depot.faulty && this.dice.chance(REPEAT_SHARE)) {
      this.depot.counts.repeated++;
      this.depot.copies.push(sleep(this.dice.between(0, LATEST_COPY_MS)).then(again));
    }
    return delivery;
  }
}

function isAcknowledged(status: number): boolean {
  // No vendor tries again after a refusal.
  if (status >= 300 && status < 500) throw new Error(`A valid event was refused with ${status}.`);
  return status >= 200 && status < 300;
}
