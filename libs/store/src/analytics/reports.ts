import type { Period, PeriodKind, Place, StuckThread } from '@rookery/schemas';
import { sql } from 'kysely';
import { type Database, fromNow, storableText } from '../database';

export interface ReportStatus {
  number: number;
  period: Period;
  /** Whether its report has been started. */
  reported: boolean;
  finished: boolean;
}

/** A report is named by the number of its score, so a period can have only one. */
export class AnalyticsReports {
  constructor(private readonly database: Database) {}

  /** Oldest first. */
  async statuses(team: string, kind: PeriodKind): Promise<ReportStatus[]> {
    const rows = await this.database
      .selectFrom('analytics_scores as score')
      .leftJoin('analytics_reports as report', 'report.number', 'score.number')
      .select(['score.number', 'first_day', 'last_day', 'report.number as report', 'finished_at'])
      .where((where) => where.and({ team, kind }))
      .orderBy('first_day')
      .execute();
    return rows.map((row) => ({
      number: row.number,
      period: { from: row.first_day, to: row.last_day },
      reported: row.report !== null,
      finished: row.finished_at !== null,
    }));
  }

  async open(number: number): Promise<void> {
    await this.database
      .insertInto('analytics_reports')
      .values({ number })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }

  async summaryOf(number: number): Promise<string | null> {
    const row = await this.database
      .selectFrom('analytics_reports')
      .select('summary')
      .where('number', '=', number)
      .executeTakeFirst();
    return row?.summary ?? null;
  }

  async keepSummary(number: number, summary: string): Promise<void> {
    await this.#update(number)
      .set({ summary: storableText(summary) })
      .execute();
  }

  async finish(number: number): Promise<void> {
    await this.#update(number)
      .set({ finished_at: fromNow(0) })
      .execute();
  }

  /** The latest first, without those whose first message has been deleted. */
  stuckThreads(
    team: string,
    { from, to }: Period,
    limit: number,
  ): Promise<(StuckThread & { channel: string; place: Place | null })[]> {
    return this.database
      .selectFrom('analytics_stuck_threads as stuck')
      .innerJoin('analytics_channels as channel', 'channel.id', 'stuck.channel')
      .select(['type', 'day', 'thread', 'name as channel', 'place'])
      .where((where) => where.and({ team, enabled: true }).and(where.between('day', from, to)))
      .where(
        sql<boolean>`NOT EXISTS (SELECT FROM analytics_messages root
          WHERE (root.channel, root.message) = (stuck.channel, stuck.thread) AND deleted_at IS NOT NULL)`,
      )
      .orderBy('day', 'desc')
      .orderBy('thread')
      .limit(limit)
      .execute();
  }

  async setWantsMail(email: string, wanted: boolean): Promise<void> {
    const change = wanted
      ? this.database.deleteFrom('analytics_mail_opt_outs').where('email', '=', email)
      : this.database
          .insertInto('analytics_mail_opt_outs')
          .values({ email })
          .onConflict((conflict) => conflict.doNothing());
    await change.execute();
  }

  async wantsMail(email: string): Promise<boolean> {
    const optOut = await this.database
      .selectFrom('analytics_mail_opt_outs')
      .select('email')
      .where('email', '=', email)
      .executeTakeFirst();
    return optOut === undefined;
  }

  #update(number: number) {
    return this.database.updateTable('analytics_reports').where('number', '=', number);
  }
}
