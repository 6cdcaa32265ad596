import type {
  Allowance,
  CodingPolicy,
  TaskSpending,
  TokenUsage,
  WeekUsage,
} from '@rookery/schemas';
import { sql } from 'kysely';
import { type Database, fromNow } from '../database';

const WEEK_MS = 7 * 86_400_000;

/** `ceiling` and `pool` bind only a task that has an allowance. */
type Scope = 'task' | 'week' | 'ceiling' | 'pool';
export type Reservation = { id: string } | { exceeds: Scope; limit: number };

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
      const allowances = transaction.selectFrom('token_allowances');
      const own = await allowances.selectAll().where('task', '=', call.task).executeTakeFirst();
      const total = transaction.selectFrom('token_ledger').select(sumOf('charged').as('spent'));
      const week = total.where('at', '>', fromNow(-WEEK_MS));
      const limits: [Scope, number, typeof total][] = [
        [
          'task',
          Math.min(budget.taskTokens, own?.share ?? Infinity),
          total.where('task', '=', call.task),
        ],
      ];
      if (own) {
        const pool = allowances.select('task').where('pool', '=', own.pool);
        limits.push(
          ['ceiling', own.week_limit, week],
          ['pool', own.pool_limit, week.where('task', 'in', pool)],
        );
      }
      limits.push(['week', budget.weeklyTokens, week]);

      for (const [scope, limit, query] of limits) {
        const { spent } = await query.executeTakeFirstOrThrow();
        if (spent + call.charged <= limit) continue;
        if (own && scope !== 'task') {
          await transaction
            .updateTable('token_allowances')
            .set({ starved: true })
            .where('task', '=', call.task)
            .execute();
        }
        return { exceeds: scope, limit };
      }
      return transaction
        .insertInto('token_ledger')
        .values(call)
        .returning('id')
        .executeTakeFirstOrThrow();
    });
  }

  /** What the task has not spent of its share counts as reserved for as long as it runs. */
  async allow(task: number, { pool, share, poolLimit, weekLimit }: Allowance): Promise<void> {
    await this.database
      .insertInto('token_allowances')
      .values({ task, pool, share, pool_limit: poolLimit, week_limit: weekLimit })
      .execute();
  }

  /** Whether one of the task's calls was refused for what others had spent. */
  async wasStarved(task: number): Promise<boolean> {
    const allowance = this.database.selectFrom('token_allowances').select('starved');
    return (await allowance.where('task', '=', task).executeTakeFirst())?.starved ?? false;
  }

  /** One statement, so that a call is counted as used or as reserved, and never as neither. */
  async usage(now: number): Promise<WeekUsage> {
    const { rows } = await sql<{ pool: string | null; used: number; reserved: number }>`
      SELECT pool, sum(used)::float8 AS used, sum(reserved)::float8 AS reserved FROM (
        SELECT pool, charged AS used, 0 AS reserved
        FROM token_ledger LEFT JOIN token_allowances USING (task)
        WHERE at > ${new Date(now - WEEK_MS)}
        UNION ALL
        SELECT pool, 0, greatest(0, share - (
          SELECT coalesce(sum(charged), 0) FROM token_ledger WHERE task = coding_tasks.number))
        FROM token_allowances JOIN coding_tasks ON number = task WHERE state = 'running'
      ) AS parts GROUP BY pool`.execute(this.database);
    return {
      used: rows.reduce((sum, { used }) => sum + used, 0),
      reserved: rows.reduce((sum, { reserved }) => sum + reserved, 0),
      pools: new Map(rows.flatMap(({ pool, ...spent }) => (pool ? [[pool, spent]] : []))),
    };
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
