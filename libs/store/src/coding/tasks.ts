import { Batches, type Keyring } from '@rookery/runtime';
import type { CheckRun, CodingTask, Conclusion, TaskFacts, TaskProgress } from '@rookery/schemas';
import { sql } from 'kysely';
import { AuditLog } from '../audit-log';
import { atomically, type Database, LOOK_UP_PATIENCE_MS, storableText } from '../database';
import { type Checkpoint, sealCheckpoint } from './sealed';
import { COLUMNS, openTask, type Row } from './task-row';
import { SEALED_AS } from '../sealed-as';

const JUST_STARTED: TaskProgress = { state: 'running', steps: [], checks: [], concerns: [] };

export interface Submission {
  /** Names the message, so that submitting is safe to repeat. */
  key: string;
  threadKey: string;
  facts: TaskFacts;
}

/** Coding tasks, and the messages that steer them. */
export class CodingTasks {
  /** Every reply in every channel asks. */
  readonly #threadLookUps = new Batches(async (keys: string[]) => {
    const { rows } = await sql<{ thread_key: string }>`SELECT DISTINCT thread_key FROM coding_tasks
      WHERE thread_key = ANY(${keys.map(storableText)})`.execute(this.database);
    return keys.map((key) => rows.some(({ thread_key }) => thread_key === key));
  }, LOOK_UP_PATIENCE_MS);

  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  /** Starts a task or, if one is running in the thread, leaves the text for its agent. */
  submit({ key, threadKey, facts }: Submission): Promise<{ task: CodingTask; steered: boolean }> {
    return atomically(this.database, async (transaction) => {
      await lockThread(transaction, threadKey);
      const tasks = transaction.selectFrom('coding_tasks').select(COLUMNS);
      const started = await tasks.where('key', '=', key).executeTakeFirst();
      if (started) return { task: this.#read(started), steered: false };
      const told = transaction.selectFrom('coding_messages').select('task').where('key', '=', key);
      const steeredBefore = await tasks.where('number', 'in', told).executeTakeFirst();
      if (steeredBefore) return { task: this.#read(steeredBefore), steered: true };

      const running = await tasks
        .where('thread_key', '=', threadKey)
        .where('state', '=', 'running')
        .executeTakeFirst();
      if (running) await this.tell(running.number, key, facts, transaction);
      const row = running ?? (await this.#insert(transaction, { key, threadKey, facts }));
      await new AuditLog(transaction).append({
        key: `task:${key}`,
        job: 'coding',
        action: running ? 'steer' : 'open',
        requestNumber: row.number,
        details: { by: facts.requester, repository: facts.repository.name },
      });
      return { task: this.#read(row), steered: running !== undefined };
    });
  }

  /** Leaves a message for a task's agent, once for each key. */
  async tell(
    task: number,
    key: string,
    { requester, text }: Pick<TaskFacts, 'requester' | 'text'>,
    database = this.database,
  ): Promise<void> {
    await this.#leave(database, task, {
      key,
      text: `## Message from ${requester.name}\n\n${text}`,
    });
  }

  /** Applies `change` under a row lock, and returns the task as it then stands. */
  update(number: number, change: (task: CodingTask) => Partial<TaskProgress>): Promise<CodingTask> {
    return atomically(this.database, (transaction) => this.#update(transaction, number, change));
  }

  /** Leaves text for the agent, once for each key. Returns false if the task has ended. */
  leaveIfRunning(
    { number, threadKey }: CodingTask,
    message: { key: string; text: string },
  ): Promise<boolean> {
    return atomically(this.database, async (transaction) => {
      await lockThread(transaction, threadKey);
      const { state } = await new CodingTasks(transaction, this.keyring).get(number);
      if (state !== 'running') return false;
      await this.#leave(transaction, number, message);
      return true;
    });
  }

  /** Puts the task on another base commit, with its files as a difference from that one. */
  moveBase(
    number: number,
    { from, to }: { from: string; to: string },
    files: Checkpoint,
  ): Promise<void> {
    return atomically(this.database, async (transaction) => {
      let isMoved = false;
      await this.#update(transaction, number, ({ plan, pushed }) => {
        if (plan?.baseCommit !== from) return {};
        isMoved = true;
        // What was pushed is part of the base now, and no checkpoint stands for it.
        return { plan: { ...plan, baseCommit: to }, pushed: pushed && { ...pushed, tree: '' } };
      });
      if (isMoved)
        await transaction
          .updateTable('coding_tasks')
          .set({ checkpoint: sealCheckpoint(this.keyring, files) })
          .where('number', '=', number)
          .execute();
    });
  }

  /** Keeps the first run under each key, together with what came of it. */
  recordCheck(
    number: number,
    run: CheckRun,
    also: { progress?: Partial<TaskProgress>; checkpoint?: Checkpoint; redFiles?: Checkpoint } = {},
  ): Promise<CodingTask> {
    return this.database.transaction().execute(async (transaction) => {
      let isFirst = false;
      const task = await this.#update(transaction, number, ({ checks }) => {
        isFirst = !checks.some(({ key }) => key === run.key);
        return isFirst ? { ...also.progress, checks: [...checks, run] } : {};
      });
      const [checkpoint, red_files] = [also.checkpoint, also.redFiles].map(
        (files) => files && sealCheckpoint(this.keyring, files),
      );
      // An attempt that wakes late must not put back files that the task has since moved on from.
      if (isFirst && (checkpoint || red_files)) {
        await transaction
          .updateTable('coding_tasks')
          .set({ checkpoint, red_files })
          .where('number', '=', number)
          .execute();
      }
      return task;
    });
  }

  /** Returns the new state, which is still `running` if `onlyIfAllRead` and a message has just come. */
  async conclude(
    number: number,
    { ending, note }: Conclusion,
    onlyIfAllRead: boolean,
  ): Promise<TaskProgress['state']> {
    const { threadKey, state: before } = await this.get(number);
    if (before !== 'running') return before;
    return atomically(this.database, async (transaction) => {
      await lockThread(transaction, threadKey);
      if (onlyIfAllRead && (await this.hasUnread(number, transaction))) return 'running';
      const task = await this.#update(transaction, number, ({ state, steps }) => {
        if (state !== 'running') return {};
        return {
          state: ending,
          note,
          steps: steps.map((step) =>
            step.status === 'running' ? { ...step, status: 'failed' } : step,
          ),
        };
      });
      await new AuditLog(transaction).append({
        key: `task:${number}:end`,
        job: 'coding',
        action: 'end',
        requestNumber: number,
        details: { ending: task.state, branch: task.branch, pull: task.pull?.url },
      });
      return task.state;
    });
  }

  async hasUnread(number: number, database = this.database): Promise<boolean> {
    const unread = database
      .selectFrom('coding_messages')
      .select('id')
      .where('task', '=', number)
      .where('read', '=', false);
    return (await unread.limit(1).executeTakeFirst()) !== undefined;
  }

  /** Whether the name is this task's, now or from before. Another task may not have pushed yet. */
  async reserveBranch({ number, repository }: CodingTask, branch: string): Promise<boolean> {
    const { task } = await this.database
      .insertInto('coding_branches')
      .values({ repository: repositoryKey(repository), branch, task: number })
      .onConflict((conflict) => conflict.columns(['repository', 'branch']).doUpdateSet({ branch }))
      .returning('task')
      .executeTakeFirstOrThrow();
    return task === number;
  }

  /** For a task that has ended without pushing, so that its next attempt can have the name. */
  async releaseBranch(number: number): Promise<void> {
    await this.database.deleteFrom('coding_branches').where('task', '=', number).execute();
  }

  async get(number: number): Promise<CodingTask> {
    const task = await this.find(number);
    if (!task) throw new Error(`There is no task #${number}.`);
    return task;
  }

  find(number: number): Promise<CodingTask | undefined> {
    return this.#latest(sql<boolean>`number = ${number}::bigint`);
  }

  latestInThread(threadKey: string): Promise<CodingTask | undefined> {
    return this.#latest(sql<boolean>`thread_key = ${threadKey}`);
  }

  isTaskThread(threadKey: string): Promise<boolean> {
    return this.#threadLookUps.add(threadKey);
  }

  latestForPull(repo: string, pull: number): Promise<CodingTask | undefined> {
    return this.#latest(
      sql<boolean>`repository = ${repo.toLowerCase()} AND pull_number = ${pull}::bigint`,
    );
  }

  async #latest(condition: ReturnType<typeof sql<boolean>>): Promise<CodingTask | undefined> {
    const query = this.database.selectFrom('coding_tasks').select(COLUMNS).where(condition);
    const row = await query.orderBy('number', 'desc').limit(1).executeTakeFirst();
    return row && this.#read(row);
  }

  async #leave(
    database: Database,
    task: number,
    { key, text }: { key: string; text: string },
  ): Promise<void> {
    await database
      .insertInto('coding_messages')
      .values({ key, task, text: this.keyring.sealJson(text, SEALED_AS.codingMessage) })
      .onConflict((conflict) => conflict.column('key').doNothing())
      .execute();
  }

  #insert(transaction: Database, { key, threadKey, facts }: Submission): Promise<Row> {
    return transaction
      .insertInto('coding_tasks')
      .values({
        key,
        thread_key: threadKey,
        repository: repositoryKey(facts.repository),
        state: 'running',
        facts: this.keyring.sealJson(facts, SEALED_AS.codingTask),
        progress: this.keyring.sealJson(JUST_STARTED, SEALED_AS.codingTask),
      })
      .returning(COLUMNS)
      .executeTakeFirstOrThrow();
  }

  async #update(
    transaction: Database,
    number: number,
    change: (task: CodingTask) => Partial<TaskProgress>,
  ): Promise<CodingTask> {
    const row = await transaction
      .selectFrom('coding_tasks')
      .select(COLUMNS)
      .where('number', '=', number)
      .forNoKeyUpdate()
      .executeTakeFirstOrThrow();
    const progress = {
      ...(this.keyring.openJson(row.progress, SEALED_AS.codingTask) as TaskProgress),
      ...change(this.#read(row)),
    };
    const updated = await transaction
      .updateTable('coding_tasks')
      .set({
        state: progress.state,
        pull_number: progress.pull?.number ?? null,
        progress: this.keyring.sealJson(progress, SEALED_AS.codingTask),
        version: row.version + 1,
      })
      .where('number', '=', number)
      .returning(COLUMNS)
      .executeTakeFirstOrThrow();
    return this.#read(updated);
  }

  #read(row: Row): CodingTask {
    return openTask(this.keyring, row);
  }
}

export function repositoryKey({ github, remote = '' }: TaskFacts['repository']): string {
  return github?.toLowerCase() ?? remote;
}

/** Makes "steer it" and "end it" take turns, so that no message falls between them. */
async function lockThread(transaction: Database, threadKey: string): Promise<void> {
  await sql`SELECT pg_advisory_xact_lock(2, hashtext(${threadKey}))`.execute(transaction);
}
