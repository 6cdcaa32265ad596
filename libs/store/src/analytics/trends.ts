import type { Day, InsightRuleId, PeriodKind, Scores, Withheld } from '@rookery/schemas';
import { sql } from 'kysely';
import type { Database } from '../database';
import type { Score } from './scores';

export interface TrendPoint {
  from: Day;
  to: Day;
  scores: Scores | null;
  withheld: Withheld | null;
}

export interface ScoreInFull extends Score {
  reported: boolean;
  summary: string | null;
  notUseful: InsightRuleId[];
}

/** What the console shows. It reads closed periods only, never the signals under them. */
export class AnalyticsTrends {
  constructor(private readonly database: Database) {}

  /** Oldest first. */
  async latest(team: string, kind: PeriodKind, limit: number): Promise<TrendPoint[]> {
    const { rows } = await sql<TrendPoint>`
      SELECT first_day AS from, closed.last_day AS to, assessment -> 'scores' AS scores, withheld
      FROM analytics_periods closed LEFT JOIN analytics_scores USING (team, kind, first_day)
      WHERE team = ${team} AND kind = ${kind} ORDER BY first_day DESC LIMIT ${limit}
    `.execute(this.database);
    return rows.reverse();
  }

  async latestScore(team: string, kind: PeriodKind): Promise<ScoreInFull | undefined> {
    const { rows } = await sql<ScoreInFull>`
      SELECT score.number, kind, assessment, summary, report.number IS NOT NULL AS reported,
        ARRAY(SELECT rule FROM analytics_votes WHERE number = score.number) AS "notUseful"
      FROM analytics_scores score LEFT JOIN analytics_reports report ON report.number = score.number
      WHERE team = ${team} AND kind = ${kind} ORDER BY first_day DESC LIMIT 1
    `.execute(this.database);
    return rows[0];
  }
}
