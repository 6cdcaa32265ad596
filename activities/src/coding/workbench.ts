import { ConnectorError, isConnectorError } from '@rookery/connectors/errors';
import type { Snapshot, Workspace } from '@rookery/connectors/git';
import type { Sandbox, SandboxScope, SandboxSession } from '@rookery/connectors/sandbox';
import { headAndTail } from '@rookery/rules';
import type { CheckResult, CodingTask, Repository, TaskPlan } from '@rookery/schemas';
import { cancellationSignal } from '@temporalio/activity';
import { type Needs, remoteOf } from './dependencies';
import type { Sandboxes } from './sandboxes';

const OUTPUT_KEPT = 12_000;

export function planOf({ plan, number }: CodingTask): TaskPlan {
  if (plan) return plan;
  throw new ConnectorError('permanent', `Task #${number} has no plan.`);
}

/** One workspace, with the only way to run anything in it. */
export class Bench {
  constructor(
    readonly workspace: Workspace,
    private readonly sandbox: Sandbox,
    private readonly repository: Repository,
    private readonly dependencies: Needs<'policy' | 'redact'>,
    /** The files as last stored. Undefined: those of the base commit. */
    public snapshot: Snapshot | undefined,
  ) {}

  /**
   * Nothing outlives the call. Rookery's own git reads these files from outside the sandbox, and a
   * process left running could swap a folder for a symbolic link under it.
   */
  async inSandbox<T>(
    use: (session: SandboxSession) => Promise<T>,
    more: Partial<Pick<SandboxScope, 'allowHosts' | 'env' | 'programs' | 'blanked'>> = {},
  ): Promise<T> {
    const { dir, home } = this.workspace;
    const { readPaths } = this.repository;
    const allowHosts = [...this.repository.allowHosts, ...(more.allowHosts ?? [])];
    const env = { ...this.repository.env, ...more.env };
    const session = await this.sandbox.open({ ...more, dir, home, allowHosts, readPaths, env });
    try {
      return await use(session);
    } finally {
      await session.close();
    }
  }

  async run(
    name: string,
    command: string,
    { input, ...more }: Partial<Pick<SandboxScope, 'env' | 'programs'>> & { input?: string } = {},
  ): Promise<CheckResult> {
    const { policy, redact } = this.dependencies;
    const options = { timeoutMs: policy.commandTimeout, signal: cancellationSignal(), input };
    const { exitCode, timedOut, output, dir } = await this.inSandbox(
      async (session) => ({
        ...(await session.run(command, options)),
        dir: session.dir,
      }),
      more,
    );
    // The folder's name would mislead the agent, whose files are elsewhere, and is no reviewer's business.
    const folder = `${dir}/`;
    const whole =
      redact(output).replaceAll(`file://${folder}`, '').replaceAll(folder, '') +
      (timedOut ? `\nKilled at its deadline of ${policy.commandTimeout / 1000} s.` : '');
    return {
      name,
      command,
      passed: exitCode === 0 && !timedOut,
      output: headAndTail(whole, OUTPUT_KEPT, (omitted) => `[${omitted} characters left out]`),
    };
  }

  /** What the set-up command installs is never part of the change. */
  async setUp(): Promise<CheckResult | undefined> {
    if (!this.repository.setup) return undefined;
    const result = await this.run('set-up', this.repository.setup);
    await this.workspace.ignoreStrays(this.snapshot);
    return result;
  }

  /** Gives a checkpoint to store if the files have changed. A change too large to store is undone. */
  async takeCheckpoint(taken?: Snapshot): Promise<{ checkpoint?: Snapshot; refusal?: string }> {
    try {
      const now = taken ?? (await this.workspace.snapshot());
      if (this.snapshot ? now.tree === this.snapshot.tree : now.patch.length === 0) return {};
      this.snapshot = now;
      return { checkpoint: now };
    } catch (error) {
      if (!isConnectorError(error, 'permanent') || error.details.code !== 'patch-too-large')
        throw error;
      await this.workspace.restore(this.snapshot);
      return { refusal: `${error.message} The changes of this call were undone.` };
    }
  }
}

/** Makes benches on this worker's disk. The disk is only a cache: the store can rebuild any of them. */
export class Workbench {
  readonly #setUp = new Set<string>();

  constructor(
    private readonly dependencies: Needs<
      'policy' | 'workspaces' | 'transcripts' | 'github' | 'redact'
    >,
    private readonly sandboxes: Sandboxes,
  ) {}

  /** The agent's bench, at the last checkpoint. `setUp` is given only if it has just been run. */
  async open(task: CodingTask, name: string): Promise<{ bench: Bench; setUp?: CheckResult }> {
    const { workspaces, transcripts } = this.dependencies;
    const snapshot = await transcripts.checkpoint(task.number);
    let existing = this.#setUp.has(name) ? await workspaces.open(name) : undefined;
    if (existing && this.sandboxes.hasLost(existing.dir)) existing = undefined;
    if (existing?.baseCommit !== planOf(task).baseCommit) existing = undefined;
    if (!existing) this.#setUp.delete(name);
    await existing?.restore(snapshot);
    const bench = await this.#bench(task, name, snapshot, existing);
    if (existing) return { bench };
    const setUp = await bench.setUp();
    this.#setUp.add(name);
    return { bench, setUp };
  }

  /** A bench that the agent has never touched: exactly these files, and nothing that git ignores. */
  async withFresh<T>(
    task: CodingTask,
    name: string,
    snapshot: Snapshot | undefined,
    use: (bench: Bench) => Promise<T>,
  ): Promise<T> {
    const freshName = `${name}-fresh`;
    let bench: Bench | undefined;
    try {
      bench = await this.#bench(task, freshName, snapshot);
      return await use(bench);
    } finally {
      if (bench) await this.sandboxes.release(bench.workspace.dir);
      await this.dependencies.workspaces.remove(freshName);
    }
  }

  /** A workspace's name starts with its task's number. */
  async removeWhere(isSpent: (task: number) => boolean | Promise<boolean>): Promise<void> {
    for (const name of await this.dependencies.workspaces.list()) {
      const task = parseInt(name, 10);
      if (Number.isNaN(task) || !(await isSpent(task))) continue;
      this.#setUp.delete(name);
      await this.dependencies.workspaces.remove(name);
    }
  }

  async #bench(
    task: CodingTask,
    name: string,
    snapshot: Snapshot | undefined,
    existing?: Workspace,
  ): Promise<Bench> {
    const { workspaces, github } = this.dependencies;
    const { repository } = task;
    const sandbox = await this.sandboxes.of(task);
    const workspace =
      existing ??
      (await workspaces.create(
        name,
        remoteOf(github, repository),
        planOf(task).baseCommit,
        snapshot,
      ));
    if (!existing) await this.sandboxes.release(workspace.dir);
    if (!existing && task.commission?.keeps) await workspace.keep(task.commission.keeps);
    return new Bench(workspace, sandbox, repository, this.dependencies, snapshot);
  }
}
