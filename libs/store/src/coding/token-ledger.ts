import type { CodingPolicy, TaskSpending, TokenUsage } from '@rookery/schemas';
import { sql } from 'kysely';
import { type Database, fromNow } from '../database';

const WEEK_MS = 7 * 86_400_000;

export type Reservation = { id: string } | { exceeds: keyof CodingPolicy['budget'] };

/** One row for each model call. A call that is never settled stays charged at its reservation. */
export class TokenLedger {
  constructor(private readonly database: Database) {}

  /** Charges a call before it is made, so that tasks running together cannot overspend together. */
  reserve(
    call: { task: number; model: string; charged: number },
    budget: CodingPolicy['budget'],
  ): Promise<Reservation> {
    return this.database.transaction().execute(async (transaction): Promise<Reservation> => {
      await sql`SELECT pg_advisory_xact_lock(hashtext('rookery.budget'))`.execute(transaction);
      const total = transaction.selectFrom('token_ledger').select(sumOf('charged').as('spent'));
      const scopes = {
        taskTokens: total.where('task', '=', call.task),
        weeklyTokens: total.where('at', '>', fromNow(-WEEK_MS)),
      };
      for (const limit of ['taskTokens', 'weeklyTokens'] as const) {
        const { spent } = await scopes[limit].executeTakeFirstOrThrow();
        if (spent + call.charged > budget[limit]) return { exceeds: limit };
      }
      return transaction
        .insertInto('token_ledger')
        .values(call)
        .returning('id')
        .executeTakeFirstOrThrow();
    });
  }

  async settle(
    id: string,
    { input, output, cacheRead, cacheWrite }: TokenUsage,
    charged: number,
  ): Promise<void> {
    await this.database
      .updateTable('token_ledger')
      .set({ input, output, cache_read: cacheRead, cache_write: cacheWrite, charged })
      .where('id', '=', id)
      .execute();
  }

  async spentThisWeek(): Promise<number> {
    const { spent } = await this.database
      .selectFrom('token_ledger')
      .select(sumOf('charged').as('spent'))
      .where('at', '>', fromNow(-WEEK_MS))
      .executeTakeFirstOrThrow();
    return spent;
  }

  spending(task: number): Promise<TaskSpending> {
    return this.database
      .selectFrom('token_ledger')
      .select([
        sql<number>`count(*)::int`.as('calls'),
        sumOf('charged').as('charged'),
        sumOf('input').as('input'),
        sumOf('output').as('output'),
        sumOf('cache_read').as('cacheRead'),
        sumOf('cache_write').as('cacheWrite'),
      ])
      .where('task', '=', task)
      .executeTakeFirstOrThrow();
  }
}

function sumOf(column: string) {
  return sql<number>`coalesce(sum(${sql.ref(column)}), 0)::float8`;
}
