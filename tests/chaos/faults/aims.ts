import type { Call, FaultHandle, Simulator } from '@rookery/simulator';
import { on } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { callerOf } from '../cluster/caller';
import type { Cluster } from '../cluster/cluster';
import type { Member } from '../cluster/member';
import type { Depot } from '../courier';
import type { Target } from '../jobs/job';
import { says, tookEffect } from '../witness';
import { within } from '../within';
import type { Saboteur } from './saboteur';

export const AIMS = [
  'stored but not started',
  'done but not recorded',
  'decided but not announced',
  'woken during its retry',
] as const;
export type Aim = (typeof AIMS)[number];

const MESSAGE_WITHIN_MS = 15_000;
const RETRY_WITHIN_MS = 60_000;
/** Any sooner, and a read comes from other work: Temporal has not given up on the worker yet. */
const EARLIEST_RETRY_MS = 5000;
const OVERLAP_MS = 1500;

/** Faults at chosen moments. An aim counts as hit only on evidence that the moment was the right one. */
export class Aims {
  readonly counts = Object.fromEntries(AIMS.map((aim) => [aim, { aimed: 0, hit: 0 }])) as Record<
    Aim,
    { aimed: number; hit: number }
  >;
  readonly #over = Promise.withResolvers<undefined>();

  constructor(
    private readonly simulator: Simulator,
    private readonly cluster: Cluster,
    private readonly saboteur: Saboteur,
    private readonly depot: Depot,
  ) {}

  /** Withdraws the traps that have caught nothing. */
  end(): void {
    this.#over.resolve(undefined);
  }

  /** A message is acknowledged while Temporal is dead. Then all that knows of it, but the disk, dies too. */
  async storedButNotStarted(): Promise<void> {
    const { temporal, apis } = this.cluster;
    const tally = this.#aim('stored but not started');
    const since = Date.now();
    const acknowledged = this.#messageSentSince(since);
    const [killed, stored] = await Promise.all([
      this.saboteur.kill(temporal),
      within(MESSAGE_WITHIN_MS, acknowledged),
    ]);
    await Promise.all(apis.map((api) => this.saboteur.kill(api)));
    if (killed && stored) tally.hit++;
    await Promise.all([temporal, ...apis].map((member) => member.start()));
  }

  /** The service has acted, and the worker dies before it hears so. */
  doneButNotRecorded(target: Target): Promise<void> {
    return this.#killAt('done but not recorded', target, 'after');
  }

  /** The worker dies with the news on its way, which never arrives. */
  decidedButNotAnnounced(target: Target): Promise<void> {
    return this.#killAt('decided but not announced', target, 'before');
  }

  /** A worker freezes in a call, and wakes while the other's attempt at the same work is in a call too. */
  async wokenDuringItsRetry(target: Target, at: 'before' | 'after'): Promise<void> {
    const tally = this.#aim('woken during its retry');
    const { operation, about } = target.readBack!;
    const caught = await this.#catch(target, at);
    if (!caught) return;
    const { call, worker, hold } = caught;
    const wake = this.saboteur.freeze(worker);
    const frozenAt = Date.now();
    // It wakes to find either a broken connection or an answer that is long out of date.
    if (at === 'before') hold.drop();
    else hold.release();

    const retry = this.simulator.faults.add({
      operation,
      when: (read) => read.at > frozenAt + EARLIEST_RETRY_MS && says(read, about(call)),
      fault: { kind: 'hold', at: 'after' },
    });
    const read = await within(RETRY_WITHIN_MS, retry.reached);
    const other = read && callerOf(read, this.cluster.workers);
    wake?.();
    if (other && other !== worker) tally.hit++;
    await sleep(OVERLAP_MS);
    retry.remove();
  }

  async #killAt(aim: Aim, target: Target, at: 'before' | 'after'): Promise<void> {
    const tally = this.#aim(aim);
    const caught = await this.#catch(target, at);
    if (!caught) return;
    const { call, worker, hold } = caught;
    const killed = await this.saboteur.kill(worker);
    hold.drop();
    if (killed && tookEffect(call) === (at === 'after')) tally.hit++;
    await worker.start();
  }

  /** Holds the next such call, and finds the worker that is waiting for it. */
  async #catch(
    { operation, when }: Target,
    at: 'before' | 'after',
  ): Promise<{ call: Call; worker: Member; hold: FaultHandle } | undefined> {
    const hold = this.simulator.faults.add({ operation, when, fault: { kind: 'hold', at } });
    const call = await Promise.race([hold.reached, this.#over.promise]);
    const worker = call && callerOf(call, this.cluster.workers);
    if (call && worker) return { call, worker, hold };
    hold.remove();
    return undefined;
  }

  async #messageSentSince(since: number): Promise<boolean> {
    for await (const [sentAt] of on(this.depot, 'message')) if (sentAt >= since) break;
    return true;
  }

  #aim(aim: Aim): { hit: number } {
    this.counts[aim].aimed++;
    return this.counts[aim];
  }
}
