import { digest, type Keyring } from '@rookery/runtime';
import type { Papers, PlanRun, PlanRunFacts, PlanRunProgress } from '@rookery/schemas';
import { type RawBuilder, type Selectable, sql } from 'kysely';
import { AuditLog } from '../audit-log';
import { type Database, storableText } from '../database';
import { SEALED_AS } from '../sealed-as';
import type { PlansTables } from './tables';

const JUST_STARTED: PlanRunProgress = {
  state: 'running',
  project: [],
  problems: [],
  advice: [],
  iterations: [],
};

type Target = Pick<PlanRunFacts, 'checkout'> & Partial<Pick<PlanRunFacts, 'repository'>>;

function targetOf({ checkout, repository }: Target): string {
  return checkout
    ? digest(checkout.queue, checkout.root)
    : digest(repository?.github?.toLowerCase() ?? repository?.remote ?? '');
}

/** Runs through plan files. A checkout, a repository and a thread each have one at a time. */
export class PlanRuns {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  /** Safe to repeat with the same `key`. If it is not `opened`, `run` is the one in its way. */
  open(
    key: string,
    threadKey: string,
    facts: PlanRunFacts,
  ): Promise<{ run: PlanRun; opened: boolean }> {
    return this.database.transaction().execute(async (transaction) => {
      await sql`SELECT pg_advisory_xact_lock(hashtext('rookery.plans'))`.execute(transaction);
      const target = targetOf(facts);
      const repeated = await this.#latest(sql`key = ${key}`, transaction);
      if (repeated) return { run: repeated, opened: true };
      const rival = await this.#latest(
        sql`state = 'running' AND (target = ${target} OR thread_key = ${threadKey})`,
        transaction,
      );
      if (rival) return { run: rival, opened: false };

      const row = await transaction
        .insertInto('plan_runs')
        .values({
          key,
          thread_key: threadKey,
          target,
          queue: facts.checkout?.queue,
          state: 'running',
          facts: this.keyring.sealJson(facts, SEALED_AS.planRun),
          progress: this.keyring.sealJson(JUST_STARTED, SEALED_AS.planRun),
        })
        .returningAll()
        .executeTakeFirstOrThrow();
      const details = { by: facts.requester, repository: facts.repository.name };
      await audit(transaction, row.number, 'open', details);
      return { run: this.#read(row), opened: true };
    });
  }

  /** Applies `change` under a row lock. A run that has ended keeps all but its chat message. */
  update(number: number, change: (run: PlanRun) => Partial<PlanRunProgress>): Promise<PlanRun> {
    return this.database.transaction().execute(async (transaction) => {
      const row = await transaction
        .selectFrom('plan_runs')
        .selectAll()
        .where('number', '=', number)
        .forNoKeyUpdate()
        .executeTakeFirstOrThrow();
      const before = this.keyring.openJson(row.progress, SEALED_AS.planRun) as PlanRunProgress;
      const changed = { ...before, ...change(this.#read(row)) };
      const after = before.state === 'running' ? changed : { ...before, message: changed.message };
      const values = {
        state: after.state,
        progress: this.keyring.sealJson(after, SEALED_AS.planRun),
      };
      await transaction.updateTable('plan_runs').set(values).where('number', '=', number).execute();
      if (after.state !== before.state) {
        const { state: reason, branch, pull, iterations } = after;
        const tasks = iterations.map(({ task }) => task);
        await audit(transaction, number, 'end', { reason, branch, pull: pull?.url, tasks });
      }
      return this.#read({ ...row, ...values });
    });
  }

  async get(number: number): Promise<PlanRun> {
    const run = await this.find(number);
    if (!run) throw new Error(`There is no plan run #${number}.`);
    return run;
  }

  find(number: number): Promise<PlanRun | undefined> {
    return this.#latest(sql`number = ${number}::bigint`);
  }

  runningIn(threadKey: string): Promise<PlanRun | undefined> {
    return this.#latest(sql`state = 'running' AND thread_key = ${storableText(threadKey)}`);
  }

  runningOn(queue: string): Promise<PlanRun | undefined> {
    return this.#latest(sql`state = 'running' AND queue = ${queue}`);
  }

  latestFor(target: Target, before = 2 ** 31): Promise<PlanRun | undefined> {
    return this.#latest(sql`target = ${targetOf(target)} AND number < ${before}::bigint`);
  }

  /** Newest first, starting below the number `before`. */
  page(before: string | undefined, limit: number): Promise<PlanRun[]> {
    return this.#newest(sql`number < ${before ?? 2 ** 31}::bigint`, limit, this.database);
  }

  async papers(task: number): Promise<Papers> {
    const { papers } = await this.database
      .selectFrom('plan_papers')
      .select('papers')
      .where('task', '=', task)
      .executeTakeFirstOrThrow();
    return this.keyring.openJson(papers, SEALED_AS.planPapers) as Papers;
  }

  /** The first that are given for a task are kept, unless these `replace` them. */
  async keepPapers(task: number, given: Papers, { replace = false } = {}): Promise<void> {
    const papers = this.keyring.sealJson(given, SEALED_AS.planPapers);
    await this.database
      .insertInto('plan_papers')
      .values({ task, papers })
      .onConflict((conflict) =>
        replace ? conflict.column('task').doUpdateSet({ papers }) : conflict.doNothing(),
      )
      .execute();
  }

  async #latest(
    condition: RawBuilder<boolean>,
    database = this.database,
  ): Promise<PlanRun | undefined> {
    return (await this.#newest(condition, 1, database))[0];
  }

  async #newest(
    condition: RawBuilder<boolean>,
    limit: number,
    database: Database,
  ): Promise<PlanRun[]> {
    const query = database.selectFrom('plan_runs').selectAll().where(condition);
    const rows = await query.orderBy('number', 'desc').limit(limit).execute();
    return rows.map((row) => this.#read(row));
  }

  #read(row: Selectable<PlansTables['plan_runs']>): PlanRun {
    return {
      ...(this.keyring.openJson(row.facts, SEALED_AS.planRun) as PlanRunFacts),
      ...(this.keyring.openJson(row.progress, SEALED_AS.planRun) as PlanRunProgress),
      number: row.number,
      threadKey: row.thread_key,
    };
  }
}

function audit(
  database: Database,
  requestNumber: number,
  action: string,
  details: object,
): Promise<boolean> {
  const key = `plans:${requestNumber}:${action}`;
  return new AuditLog(database).append({ key, job: 'plans', action, requestNumber, details });
}
