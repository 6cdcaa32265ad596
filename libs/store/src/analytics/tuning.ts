import type { Day, InsightRuleId, Tuning } from '@rookery/schemas';
import { type Database, toJson } from '../database';

type Votes = Partial<Record<InsightRuleId, number>>;

/** "Not useful" votes, and the thresholds that they have moved. A vote does not name its voter. */
export class AnalyticsTuning {
  constructor(private readonly database: Database) {}

  /** An insight in one report counts once, however many people press its button. */
  async vote(number: number, rule: InsightRuleId): Promise<void> {
    await this.database
      .insertInto('analytics_votes')
      .values({ number, rule })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }

  async of(team: string): Promise<Tuning> {
    const row = await this.database
      .selectFrom('analytics_tuning')
      .select('factors')
      .where('team', '=', team)
      .executeTakeFirst();
    return row?.factors ?? {};
  }

  /** Runs `tune` once for each night, on the votes cast since the last. */
  onceFor(team: string, night: Day, tune: (tuning: Tuning, votes: Votes) => Tuning): Promise<void> {
    return this.database.transaction().execute(async (transaction) => {
      const before = await transaction
        .insertInto('analytics_tuning')
        .values({ team, night, factors: '{}' })
        .onConflict((conflict) =>
          conflict
            .column('team')
            .doUpdateSet({ night })
            .where('analytics_tuning.night', '<', night),
        )
        .returning('factors')
        .executeTakeFirst();
      if (!before) return;

      const cast = await transaction
        .updateTable('analytics_votes')
        .set({ counted: true })
        .where('counted', '=', false)
        .where(
          'number',
          'in',
          transaction.selectFrom('analytics_scores').select('number').where('team', '=', team),
        )
        .returning('rule')
        .execute();
      const votes: Votes = {};
      for (const { rule } of cast) votes[rule] = (votes[rule] ?? 0) + 1;
      await transaction
        .updateTable('analytics_tuning')
        .set({ factors: toJson(tune(before.factors, votes)) })
        .where('team', '=', team)
        .execute();
    });
  }
}
