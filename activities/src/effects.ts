import { CALL_TIMEOUT_MS, ConnectorError, isConnectorError } from '@rookery/connectors/errors';
import { messageOf, metrics } from '@rookery/runtime';
import type { EffectLease, EffectOrigin, EffectsLedger } from '@rookery/store';
import { asyncLocalStorage } from '@temporalio/activity';

/** Longer than any one outside call, so that a live holder is never overtaken in mid-call. */
const LEASE_MS = 15_000;
const DEFAULT_SETTLE_MS = 2000;
/** Bounded, since a connection also stays open behind a pooler, or when its machine has vanished. */
const FROZEN_SENDER_MS = 120_000;

/** A change to the outside world. Its result is stored as JSON, so it may be null but not undefined. */
export interface Effect<T> {
  /** Made of business facts: the same on every attempt, and after a workflow reset. */
  key: string;
  kind: string;
  /** The result to give if the world is already as wanted, through no act of ours. */
  alreadySo?(): Promise<T | undefined>;
  perform(): Promise<T>;
  /** After an attempt whose answer was lost: its result if it took effect, else undefined. */
  readBack(sentAt: Date): Promise<T | undefined>;
  /** How long the service may take to show an effect. Until then "not found" proves nothing. */
  settleMs?: number;
  /** After this long, the same key names a new effect. */
  forgetAfterMs?: number;
}

/** Turns Temporal's "at least once" into "once". */
export class Effects {
  constructor(private readonly ledger: EffectsLedger) {}

  async once<T>(effect: Effect<T>): Promise<T> {
    const claim = await this.ledger.claim(effect.key, effect.kind, LEASE_MS, currentActivity());
    if (claim.status === 'done') return claim.result as T;
    if (claim.status === 'held') throw later('Another attempt is performing this effect.', 1000);

    const { lease } = claim;
    // A missed renewal needs no handling: markSent finds out before anything is sent.
    const renewal = setInterval(() => void lease.renew().catch(() => false), LEASE_MS / 3);
    let sending = false;
    try {
      let result = await this.#withoutSending(effect, lease);
      if (result === undefined) {
        const notedAt = Date.now();
        if (!(await lease.markSent()))
          throw later('Another attempt has taken over this effect.', 1000);
        sending = true;
        // After a freeze, the answer above is too old to act on.
        if (Date.now() - notedAt > LEASE_MS - CALL_TIMEOUT_MS)
          throw later('Too little of the lease is left to send.', 1000);
        result = await effect.perform();
      }
      await lease.complete(result, effect.forgetAfterMs);
      metrics.effects.inc({ kind: effect.kind, outcome: sending ? 'done' : 'found-done' });
      return result;
    } catch (error) {
      const outcome = error instanceof ConnectorError ? error.kind : 'error';
      metrics.effects.inc({ kind: effect.kind, outcome });
      const refused = sending && isConnectorError(error, 'retry', 'operator', 'permanent');
      // If the database is down too, the lease lapses and leaves the effect in doubt, which is safe.
      await lease.release(messageOf(error), { refused }).catch(() => undefined);
      throw error;
    } finally {
      clearInterval(renewal);
    }
  }

  mayHaveHappened(key: string): Promise<boolean> {
    return this.ledger.mayHaveHappened(key);
  }

  async #withoutSending<T>(
    effect: Effect<T>,
    { inDoubtSince, senderIsFrozen }: EffectLease,
  ): Promise<T | undefined> {
    if (inDoubtSince) {
      const waitedMs = Date.now() - inDoubtSince.getTime();
      const { settleMs = DEFAULT_SETTLE_MS } = effect;
      const unsettledMs = settleMs + (senderIsFrozen ? FROZEN_SENDER_MS : 0) - waitedMs;
      const found = await effect.readBack(inDoubtSince);
      if (found !== undefined) return found;
      if (unsettledMs > 0) {
        const pauseMs = Math.min(unsettledMs, Math.max(waitedMs, 1000), 10_000);
        throw later('An earlier attempt may yet show its effect.', pauseMs);
      }
    }
    return effect.alreadySo?.();
  }
}

/** Kept with the effect, so that an operator's retry can wake it. */
function currentActivity(): EffectOrigin | undefined {
  const info = asyncLocalStorage.getStore()?.info;
  if (!info?.workflowExecution) return undefined;
  const { workflowId, runId } = info.workflowExecution;
  return { workflowId, runId, activityId: info.activityId };
}

/** Asks Temporal for another attempt after a pause. */
export function later(reason: string, retryAfterMs: number): ConnectorError {
  return new ConnectorError('retry', reason, { retryAfterMs });
}
