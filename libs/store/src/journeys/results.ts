import type { Keyring } from '@rookery/runtime';
import type { JourneyResult } from '@rookery/schemas';
import { AuditLog } from '../audit-log';
import type { Database } from '../database';
import { SEALED_AS } from '../sealed-as';
import type { JourneyTables } from './tables';

interface JourneyStanding extends JourneyResult {
  /** What its channel believes. Until it is told otherwise, that is `passed`. */
  toldOutcome: JourneyResult['outcome'];
  /** The workflow run that first had this outcome. */
  changedBy: string;
  since: Date;
  ranAt: Date;
}

/** The latest result of each scheduled journey. */
export class JourneyResults {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  /** Safe to repeat. A Schedule has one run at a time, so no two race. */
  record(runId: string, result: JourneyResult): Promise<JourneyStanding> {
    const { name, outcome, commit } = result;
    return this.database.transaction().execute(async (transaction) => {
      const [before, now] = [await this.find(name, transaction), new Date()];
      const same = before?.outcome === outcome ? before : undefined;
      const seed = result.seed ?? before?.seed;
      const latest = {
        outcome,
        changed_by: same?.changedBy ?? runId,
        since: same?.since ?? now,
        ran_at: now,
        result: this.keyring.sealJson({ ...result, seed }, SEALED_AS.journeyResult),
      };
      const row = await transaction
        .insertInto('journey_results')
        .values({ name, told_outcome: 'passed', ...latest })
        .onConflict((conflict) => conflict.column('name').doUpdateSet(latest))
        .returningAll()
        .executeTakeFirstOrThrow();
      if (!same) {
        const entry = { job: 'journeys', action: outcome, details: { journey: name, commit } };
        await new AuditLog(transaction).append({ key: `journey:${runId}`, ...entry });
      }
      return this.#read(row);
    });
  }

  async markTold({ name, outcome }: JourneyResult): Promise<void> {
    await this.database
      .updateTable('journey_results')
      .set({ told_outcome: outcome })
      .where('name', '=', name)
      .execute();
  }

  async find(name: string, database = this.database): Promise<JourneyStanding | undefined> {
    const query = database.selectFrom('journey_results').selectAll().where('name', '=', name);
    const row = await query.executeTakeFirst();
    return row && this.#read(row);
  }

  #read(row: JourneyTables['journey_results']): JourneyStanding {
    return {
      ...(this.keyring.openJson(row.result, SEALED_AS.journeyResult) as JourneyResult),
      toldOutcome: row.told_outcome,
      changedBy: row.changed_by,
      since: row.since,
      ranAt: row.ran_at,
    };
  }
}
