import type { Keyring } from '@rookery/runtime';
import { type Selectable, sql } from 'kysely';
import { randomUUID } from 'node:crypto';
import { type Database, fromNow, storableText } from './database';
import type { Tables } from './tables';
import { SEALED_AS } from './sealed-as';

/** Some failures are final. They must not bury the new ones for ever. */
const SHOW_FAILURES_MS = 7 * 86_400_000;

/** A killed process's connections close at once. The start time tells a reused pid apart. */
const SENDER_IS_CONNECTED = sql<boolean>`(sender_pid IS NOT NULL AND EXISTS (
  SELECT FROM pg_stat_get_activity(sender_pid) WHERE backend_start <= sent_at))`;

/** The activity that last tried an effect. */
export interface EffectOrigin {
  workflowId: string;
  runId: string;
  activityId: string;
}

export interface FailedEffect {
  id: string;
  key: string;
  kind: string;
  error: string;
  inDoubt: boolean;
  since: Date;
  origin: EffectOrigin | undefined;
}

/** The right to perform one effect. `renew` and `markSent` return false once it has been lost. */
export interface EffectLease {
  /** When an earlier attempt sent its request, if nobody learned what came of it. */
  inDoubtSince: Date | undefined;
  /** That attempt lost its lease but is still connected: it is frozen, not dead, and may yet send. */
  senderIsFrozen: boolean;
  renew(): Promise<boolean>;
  markSent(): Promise<boolean>;
  complete(result: unknown, forgetAfterMs?: number): Promise<void>;
  /** `refused`: the service certainly did not act on what was sent. Else doubt counts from now. */
  release(error: string, outcome: { refused: boolean }): Promise<void>;
}

export type EffectClaim =
  | { status: 'done'; result: unknown }
  | { status: 'held' }
  | { status: 'claimed'; lease: EffectLease };

/** Remembers which outside effects are done, under way, or sent with no answer. */
export class EffectsLedger {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  async claim(
    key: string,
    kind: string,
    leaseMs: number,
    origin?: EffectOrigin,
  ): Promise<EffectClaim> {
    const holder = randomUUID();
    const hold = {
      holder,
      held_until: fromNow(leaseMs),
      workflow_id: origin?.workflowId,
      run_id: origin?.runId,
      activity_id: origin?.activityId,
    };
    const claimed = await this.database
      .insertInto('effects')
      .values({ key, kind, ...hold })
      .onConflict((conflict) =>
        conflict
          .column('key')
          .doUpdateSet({ ...hold, done: false, result: null, forget_at: null })
          .where(
            sql<boolean>`CASE WHEN effects.done THEN effects.forget_at < now()
              ELSE effects.held_until IS NULL OR effects.held_until < now() END`,
          ),
      )
      .returning(['sent_at', SENDER_IS_CONNECTED.as('connected')])
      .executeTakeFirst();
    if (claimed) {
      const earlier = {
        inDoubtSince: claimed.sent_at ?? undefined,
        senderIsFrozen: claimed.connected,
      };
      return { status: 'claimed', lease: this.#lease(key, holder, leaseMs, earlier) };
    }

    const existing = await this.database
      .selectFrom('effects')
      .select('result')
      .where('key', '=', key)
      .executeTakeFirst();
    if (!existing?.result) return { status: 'held' };
    return {
      status: 'done',
      result: this.keyring.openJson(existing.result, SEALED_AS.effectResult),
    };
  }

  /** Whether the effect is done, or was sent and may be. */
  async mayHaveHappened(key: string): Promise<boolean> {
    const row = await this.database
      .selectFrom('effects')
      .select(['done', 'sent_at'])
      .where('key', '=', key)
      .executeTakeFirst();
    return row !== undefined && (row.done || row.sent_at !== null);
  }

  /** Those whose latest attempt failed within a week, newest first, starting below the id `before`. */
  async listFailed(before: string | undefined, limit: number): Promise<FailedEffect[]> {
    const query = this.#failed().selectAll().orderBy('id', 'desc').limit(limit);
    return (await (before ? query.where('id', '<', before) : query).execute()).map(toFailure);
  }

  async findFailed(id: string): Promise<FailedEffect | undefined> {
    const row = await this.#failed().selectAll().where('id', '=', id).executeTakeFirst();
    return row && toFailure(row);
  }

  async countFailed(): Promise<number> {
    const query = this.#failed().select(sql<number>`count(*)::int`.as('count'));
    return (await query.executeTakeFirstOrThrow()).count;
  }

  /** An effect that is in doubt is never forgotten. */
  async prune(olderThanMs: number): Promise<void> {
    await this.database
      .deleteFrom('effects')
      .where('created_at', '<', fromNow(-olderThanMs))
      .where(
        sql<boolean>`(done OR (sent_at IS NULL AND holder IS NULL
          AND failed_at < ${fromNow(-olderThanMs)}))`,
      )
      .execute();
  }

  #failed() {
    return this.database
      .selectFrom('effects')
      .where('last_error', 'is not', null)
      .where('failed_at', '>', fromNow(-SHOW_FAILURES_MS));
  }

  #lease(
    key: string,
    holder: string,
    leaseMs: number,
    earlier: Pick<EffectLease, 'inDoubtSince' | 'senderIsFrozen'>,
  ): EffectLease {
    const row = this.database.updateTable('effects').where('key', '=', key);
    const held = row.where('holder', '=', holder);
    const free = { holder: null, held_until: null };
    let senderPid: number | null | undefined;
    return {
      ...earlier,
      renew: async () => {
        const result = await held.set({ held_until: fromNow(leaseMs) }).executeTakeFirstOrThrow();
        return result.numUpdatedRows > 0n;
      },
      markSent: async () => {
        const noted = await held
          .set({
            held_until: fromNow(leaseMs),
            sent_at: fromNow(0),
            sender_pid: sql`pg_backend_pid()`,
          })
          .returning('sender_pid')
          .executeTakeFirst();
        senderPid = noted?.sender_pid;
        return noted !== undefined;
      },
      // A result is a fact whoever holds the lease by now, so the first one is always kept.
      complete: async (result, forgetAfterMs) => {
        await row
          .set({
            ...free,
            done: true,
            sent_at: null,
            sender_pid: null,
            last_error: null,
            result: this.keyring.sealJson(result, SEALED_AS.effectResult),
            forget_at: forgetAfterMs === undefined ? null : fromNow(forgetAfterMs),
          })
          .where('done', '=', false)
          .execute();
      },
      release: async (error, { refused }) => {
        // Also after the lease is lost: whoever has it now is waiting to hear from the sender.
        if (senderPid) {
          await row
            .set({ sender_pid: null, sent_at: refused ? null : fromNow(0) })
            .where('sender_pid', '=', senderPid)
            .execute();
        }
        await held
          .set({ ...free, last_error: storableText(error), failed_at: fromNow(0) })
          .execute();
      },
    };
  }
}

function toFailure(row: Selectable<Tables['effects']>): FailedEffect {
  const { id, key, kind, workflow_id: workflowId, run_id: runId, activity_id: activityId } = row;
  return {
    id,
    key,
    kind,
    error: row.last_error ?? '',
    inDoubt: row.sent_at !== null,
    since: row.created_at,
    origin: workflowId && runId && activityId ? { workflowId, runId, activityId } : undefined,
  };
}
