import type {
  Assessment,
  Day,
  Period,
  PeriodKind,
  ScoredAssessment,
  SignalCounts,
} from '@rookery/schemas';
import { sql } from 'kysely';
import { type Database, toJson } from '../database';
import { IN_OPEN_DAY } from './channels';

export interface Score {
  number: number;
  kind: PeriodKind;
  assessment: ScoredAssessment;
}

export interface AuthorCount {
  pseudonym: string;
  keyDay: Day;
  messages: number;
}

/** Closes a team's days and weeks, each once, with a score or with the reason why it has none. */
export class AnalyticsScores {
  constructor(private readonly database: Database) {}

  /** Days that have signals and are not closed, oldest first. */
  async openDays(team: string, before: Day): Promise<Day[]> {
    const rows = await this.database
      .selectFrom('analytics_signals')
      .select('day')
      .distinct()
      .where('team', '=', team)
      .where('day', '<', before)
      .where(IN_OPEN_DAY)
      .orderBy('day')
      .execute();
    return rows.map(({ day }) => day);
  }

  async closed(team: string, kind: PeriodKind): Promise<Set<Day>> {
    const rows = await this.database
      .selectFrom('analytics_periods')
      .select('first_day')
      .where((where) => where.and({ team, kind }))
      .orderBy('first_day')
      .execute();
    return new Set(rows.map(({ first_day }) => first_day));
  }

  /** Leaves out a day on which the team was too small, or too like another, to be shown at all. */
  async countsByDay(team: string, { from, to }: Period): Promise<Map<Day, SignalCounts>> {
    const { rows } = await sql<{ day: Day; counts: SignalCounts }>`
      SELECT day, jsonb_object_agg(type, total) AS counts FROM (
        SELECT day, type, sum(times) AS total FROM analytics_signals
        WHERE team = ${team} AND day BETWEEN ${from} AND ${to} GROUP BY day, type
      ) totals
      WHERE day NOT IN (
        SELECT first_day FROM analytics_periods
        WHERE team = ${team} AND kind = 'daily' AND withheld ->> 'reason' <> 'too_few_authors')
      GROUP BY day`.execute(this.database);
    return new Map(rows.map(({ day, counts }) => [day, counts]));
  }

  authorsOn(day: Day, channels: number[]): Promise<AuthorCount[]> {
    return this.database
      .selectFrom('analytics_authors')
      .select(['pseudonym', 'key_day as keyDay', 'messages'])
      .where('day', '=', day)
      .where(sql<boolean>`channel = ANY(${channels})`)
      .execute();
  }

  /** The team's latest daily scores up to a day, oldest first. */
  async dailyUpTo(team: string, day: Day, limit: number): Promise<ScoredAssessment[]> {
    const rows = await this.database
      .selectFrom('analytics_scores')
      .select('assessment')
      .where((where) => where.and({ team, kind: 'daily' }))
      .where('first_day', '<=', day)
      .orderBy('first_day', 'desc')
      .limit(limit)
      .execute();
    return rows.map(({ assessment }) => assessment).reverse();
  }

  async otherTeamsScored(team: string, { from, to }: Period): Promise<string[]> {
    const rows = await this.database
      .selectFrom('analytics_scores')
      .select('team')
      .distinct()
      .where('team', '<>', team)
      .where('first_day', '<=', to)
      .where('last_day', '>=', from)
      .execute();
    return rows.map((row) => row.team);
  }

  close(kind: PeriodKind, assessment: Assessment): Promise<void> {
    const { team, period, withheld } = assessment;
    const columns = { team, kind, first_day: period.from, last_day: period.to };
    return this.database.transaction().execute(async (transaction) => {
      const isFirst = await transaction
        .insertInto('analytics_periods')
        .values({ ...columns, withheld: withheld && toJson(withheld) })
        .onConflict((conflict) => conflict.doNothing())
        .returning('team')
        .executeTakeFirst();
      if (!isFirst || assessment.withheld) return;
      const { members, activeAuthors } = assessment.activity;
      await transaction
        .insertInto('analytics_scores')
        .values({
          ...columns,
          members,
          active_authors: activeAuthors,
          assessment: toJson(assessment),
        })
        .execute();
    });
  }

  /** How much each pseudonym wrote is needed only until its day is closed. */
  async forgetAuthorsOfClosedDays(): Promise<void> {
    await sql`
      DELETE FROM analytics_authors author
      USING analytics_channels channel, analytics_periods closed
      WHERE channel.id = author.channel
        AND (closed.team, closed.kind, closed.first_day) = (channel.team, 'daily', author.day)
    `.execute(this.database);
  }

  find(number: number): Promise<Score | undefined> {
    return this.database
      .selectFrom('analytics_scores')
      .select(['number', 'kind', 'assessment'])
      .where('number', '=', number)
      .executeTakeFirst();
  }
}
