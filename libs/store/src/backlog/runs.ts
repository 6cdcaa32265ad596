import type { BacklogRun, RepositoryActivity, ScanTrigger } from '@rookery/schemas';
import { type Selectable, sql } from 'kysely';
import { type Database, toJson } from '../database';
import type { BacklogTables } from './tables';

/** The coding tasks that the backlog has started, and the scans that it has yet to. */
export class BacklogRuns {
  constructor(private readonly database: Database) {}

  async add({ task, repository, item, scan, startedAt }: BacklogRun): Promise<void> {
    await this.database
      .insertInto('backlog_runs')
      .values({
        task,
        repository,
        item,
        scan: scan ? toJson(scan) : null,
        started_at: new Date(startedAt),
      })
      .execute();
    if (scan)
      await this.database
        .deleteFrom('backlog_wanted_scans')
        .where('repository', '=', repository)
        .execute();
  }

  async get(task: number): Promise<BacklogRun> {
    return read(await this.#all().where('task', '=', task).executeTakeFirstOrThrow());
  }

  async unsettled(): Promise<BacklogRun[]> {
    return (await this.#all().where('settled', '=', false).orderBy('task').execute()).map(read);
  }

  /** The task of the repository's newest attempt whose ending has been taken in. */
  async lastAttempt(repository: string): Promise<number | undefined> {
    const row = await this.#all()
      .where('repository', '=', repository)
      .where('item', 'is not', null)
      .where('settled', '=', true)
      .orderBy('task', 'desc')
      .limit(1)
      .executeTakeFirst();
    return row?.task;
  }

  async settle(task: number): Promise<void> {
    await this.#update(task).set({ settled: true }).execute();
  }

  async saveScan(task: number, scan: NonNullable<BacklogRun['scan']>): Promise<void> {
    await this.#update(task)
      .set({ scan: toJson(scan) })
      .execute();
  }

  /** Newest first. */
  async scans(before: string | undefined, limit: number): Promise<BacklogRun[]> {
    let scans = this.#all().where('scan', 'is not', null).orderBy('task', 'desc').limit(limit);
    if (before) scans = scans.where(sql<boolean>`task < ${before}::bigint`);
    return (await scans.execute()).map(read);
  }

  /** Wishes for one repository merge into one scan. A person's is not put off by later pushes. */
  async wantScan(repository: string, trigger: ScanTrigger, now: number): Promise<void> {
    const at = new Date(now);
    await this.database
      .insertInto('backlog_wanted_scans')
      .values({ repository, trigger, first_at: at, last_at: at })
      .onConflict((conflict) =>
        conflict
          .column('repository')
          .doUpdateSet({ last_at: at, ...(trigger === 'manual' && { trigger }) }),
      )
      .execute();
  }

  async activity(midnight: number): Promise<Map<string, RepositoryActivity>> {
    type Times = Record<'scanned' | 'worked' | 'first_at' | 'last_at', Date | null>;
    const { rows } = await sql<
      Times & { repository: string; today: number | null; trigger: ScanTrigger | null }
    >`
      SELECT * FROM backlog_wanted_scans FULL JOIN (
        SELECT repository,
          max(started_at) FILTER (WHERE item IS NULL) AS scanned,
          max(started_at) FILTER (WHERE item IS NOT NULL) AS worked,
          count(item) FILTER (WHERE started_at >= ${new Date(midnight)})::int AS today
        FROM backlog_runs GROUP BY repository) AS runs USING (repository)`.execute(this.database);
    return new Map(
      rows.map(({ repository, scanned, worked, today, trigger, first_at, last_at }) => [
        repository,
        {
          lastScanAt: scanned?.getTime(),
          lastWorkAt: worked?.getTime(),
          workedToday: today ?? 0,
          wantedScan: trigger
            ? { trigger, firstAt: Number(first_at), lastAt: Number(last_at) }
            : undefined,
        },
      ]),
    );
  }

  /** What all the attempts at each of these items have been charged. */
  async tokensOf(items: number[]): Promise<Map<number, number>> {
    const { rows } = await sql<{ item: number; tokens: number }>`
      SELECT item, sum(charged)::float8 AS tokens FROM backlog_runs JOIN token_ledger USING (task)
      WHERE item = ANY(${items}::int[]) GROUP BY item`.execute(this.database);
    return new Map(rows.map(({ item, tokens }) => [item, tokens]));
  }

  #all() {
    return this.database.selectFrom('backlog_runs').selectAll();
  }

  #update(task: number) {
    return this.database.updateTable('backlog_runs').where('task', '=', task);
  }
}

function read(row: Selectable<BacklogTables['backlog_runs']>): BacklogRun {
  const { task, repository, item, scan, started_at } = row;
  return {
    task,
    repository,
    item: item ?? undefined,
    scan: scan ?? undefined,
    startedAt: started_at.getTime(),
  };
}
