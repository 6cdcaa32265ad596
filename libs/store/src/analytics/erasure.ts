import type { AnalyticsPolicy } from '@rookery/schemas';
import { sql } from 'kysely';
import { type Database, fromNow } from '../database';
import { type AdminAct, audit } from './channels';

const DAY_MS = 86_400_000;
const GRACE_DAYS = 30;

export interface Deletion {
  team: string;
  dueAt: Date;
}

/** Retention, and the deletion of all that is stored about a team. */
export class AnalyticsErasure {
  constructor(private readonly database: Database) {}

  async applyRetention({ messages, figures }: AnalyticsPolicy['retention']): Promise<void> {
    // Whole weeks go together, so that what is left of a week is never taken for a new one.
    const oldest = sql<string>`date_trunc('week', ${fromNow(-figures)})::date`;
    await this.database.transaction().execute(async (transaction) => {
      const deletions = [
        transaction.deleteFrom('analytics_messages').where('posted_at', '<', fromNow(-messages)),
        transaction
          .deleteFrom('analytics_stuck_threads')
          .where('day', '<', sql<string>`(${fromNow(-messages)})::date`),
        transaction.deleteFrom('analytics_signals').where('day', '<', oldest),
        transaction.deleteFrom('analytics_scores').where('first_day', '<', oldest),
        transaction.deleteFrom('analytics_periods').where('first_day', '<', oldest),
      ];
      for (const deletion of deletions) await deletion.execute();
    });
  }

  pending(): Promise<Deletion[]> {
    return this.database
      .selectFrom('analytics_deletions')
      .select(['team', 'due_at as dueAt'])
      .orderBy('team')
      .execute();
  }

  /** Every team that anything is stored about, whether or not the policy still lists it. */
  async storedTeams(): Promise<string[]> {
    const { rows } = await sql<{ team: string }>`
      SELECT team FROM analytics_channels UNION SELECT team FROM analytics_periods
      UNION SELECT team FROM analytics_tuning ORDER BY team`.execute(this.database);
    return rows.map(({ team }) => team);
  }

  /** Pauses the team at once. Asking again does not move the date. */
  request(team: string, act: AdminAct): Promise<Deletion> {
    return this.database.transaction().execute(async (transaction) => {
      const deletion = await transaction
        .insertInto('analytics_deletions')
        .values({ team, due_at: fromNow(GRACE_DAYS * DAY_MS) })
        .onConflict((conflict) => conflict.column('team').doUpdateSet({ team }))
        .returning(['team', 'due_at as dueAt'])
        .executeTakeFirstOrThrow();
      // Left in place, each open question would count as unanswered when reading began again.
      for (const { id } of await pause(transaction, team, true))
        await transaction.deleteFrom('analytics_tracking').where('channel', '=', id).execute();
      await audit(transaction, act, 'deletion-requested', deletion);
      return deletion;
    });
  }

  /** Returns false if none was pending. */
  cancel(team: string, act: AdminAct): Promise<boolean> {
    return this.database.transaction().execute(async (transaction) => {
      const { numDeletedRows } = await transaction
        .deleteFrom('analytics_deletions')
        .where('team', '=', team)
        .executeTakeFirstOrThrow();
      if (numDeletedRows === 0n) return false;
      await pause(transaction, team, false);
      await audit(transaction, act, 'deletion-cancelled', { team });
      return true;
    });
  }

  carryOutDue(): Promise<void> {
    return this.database.transaction().execute(async (transaction) => {
      const due = await transaction
        .deleteFrom('analytics_deletions')
        .where('due_at', '<=', fromNow(0))
        .returningAll()
        .execute();
      for (const { team, due_at } of due) {
        for (const table of TEAM_TABLES) {
          await transaction.deleteFrom(table).where('team', '=', team).execute();
        }
        await audit(transaction, { key: `${team}:${due_at.getTime()}` }, 'deleted', { team });
      }
    });
  }
}

/** The rest hangs from these by foreign keys. */
const TEAM_TABLES = [
  'analytics_channels',
  'analytics_signals',
  'analytics_scores',
  'analytics_periods',
  'analytics_tuning',
] as const;

function pause(transaction: Database, team: string, paused: boolean): Promise<{ id: number }[]> {
  return transaction
    .updateTable('analytics_channels')
    .set({ paused })
    .where('team', '=', team)
    .returning('id')
    .execute();
}
