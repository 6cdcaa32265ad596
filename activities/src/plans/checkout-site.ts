import { ConnectorError } from '@rookery/connectors/errors';
import { Checkout } from '@rookery/connectors/git';
import {
  applyMarks,
  branchFor,
  completedName,
  findTask,
  isFinished,
  isInPlanFolder,
  MAX_MEMORY_LENGTH,
  MAX_PLAN_BYTES,
  memoryFile,
  mergeMemory,
  needsOwnBranch,
  plainTextOf,
  readPlan,
} from '@rookery/rules/plans';
import type { CodingTask, Iteration, Plan, PlanRun, PlanRunFacts } from '@rookery/schemas';
import { planOf } from '../coding/workbench';
import { type Needs, withIteration } from './dependencies';
import type { Delivery, Site, Survey } from './site';

const MAX_MEMORY_BYTES = 4 * MAX_MEMORY_LENGTH;

type Dependencies = Needs<'policy' | 'runs' | 'memories' | 'redact'>;

/** Someone's own checkout. Its plan files count as they are on the disk, committed or not. */
export class CheckoutSite implements Site {
  static async open(
    dependencies: Dependencies,
    run: PlanRun,
    { root, excludesFile }: NonNullable<PlanRunFacts['checkout']>,
  ): Promise<CheckoutSite> {
    return new CheckoutSite(dependencies, run, await Checkout.open(root, excludesFile));
  }

  private constructor(
    private readonly dependencies: Dependencies,
    private readonly run: PlanRun,
    private readonly checkout: Checkout,
  ) {}

  async survey(): Promise<Survey> {
    const { checkout, run } = this;
    const { commit, branch } = await checkout.head();
    if (!branch || branch !== (run.branch ?? branch))
      throw new ConnectorError(
        'permanent',
        `The checkout is no longer on ${run.branch ?? 'a branch'}.`,
      );
    return {
      commit,
      revision: checkout.revision(commit),
      files: checkout.files,
      baseBranch: run.baseBranch ?? branch,
      branch: needsOwnBranch(branch) ? undefined : branch,
      origin: await checkout.origin(),
    };
  }

  startBranch(_: CodingTask, iteration: Iteration): Promise<string> {
    return this.checkout.startBranch(branchFor(iteration, this.dependencies.policy.branch.prefix));
  }

  async land({ task, iteration, snapshot, message }: Delivery): Promise<string> {
    const { checkout, run } = this;
    const { policy, runs } = this.dependencies;
    const branch = task.branch ?? '';
    if (iteration.landing && (await checkout.holds(branch, iteration.landing)))
      return iteration.landing;

    const plan = await this.#marked(iteration);
    const { name, email = policy.author.email } = run.requester;
    const landing = await checkout.prepare({
      branch,
      base: planOf(task).baseCommit,
      snapshot,
      isSetAside: isInPlanFolder,
      files: (await checkout.isShared(iteration.file))
        ? { [iteration.file]: null, [plan.to]: plan.bytes }
        : {},
      message,
      author: { name, email },
      at: task.createdAt,
    });
    await runs.update(run.number, (now) =>
      withIteration(now, task.number, { landing: landing.commit }),
    );

    await landing.bringFiles();
    // Read again: that took a while, and its owner may have saved it meanwhile.
    const { from, to, bytes } = await this.#marked(iteration);
    await checkout.files.write(from, bytes);
    await checkout.files.rename(from, to);
    await landing.moveBranch();
    return landing.commit;
  }

  putAway({ file }: Plan): Promise<void> {
    return this.checkout.files.rename(file, completedName(file));
  }

  /** What was last written is noted, so that the owner's edits since then can be told apart. */
  async syncMemory({ project }: PlanRun, folder: string): Promise<string> {
    const { files, notes } = this.checkout;
    const { memories, redact } = this.dependencies;
    const [file, note] = [memoryFile(folder), `rookery-memory${folder}`];
    const onDisk = await files.read(file, MAX_MEMORY_BYTES);
    const own = plainTextOf(onDisk);
    // One that cannot be read whole is its owner's alone.
    if (onDisk && (own === undefined || own.length > MAX_MEMORY_LENGTH))
      return memories.update(project, (stored) => stored);

    const base = plainTextOf(await notes.read(note, Infinity)) ?? '';
    const mine = own === undefined ? base : redact(own);
    // An empty store is a new one, and has not forgotten anything on purpose.
    const memory = await memories.update(project, (stored) =>
      stored ? mergeMemory(base, mine, stored) : mine,
    );
    await this.checkout.exclude([`/${file}`, `/${folder}/runs/`]);
    if (memory !== (own ?? '')) await files.write(file, memory);
    if (memory !== base) await notes.write(note, memory);
    return memory;
  }

  async writeLog(folder: string, position: number, text: string): Promise<void> {
    const began = new Date(this.run.createdAt).toISOString().replace(/[-:]|\..*/g, '');
    const name = `iteration-${String(position).padStart(2, '0')}.md`;
    await this.checkout.files.write(`${folder}/runs/${began}-${this.run.number}/${name}`, text);
  }

  /** The plan as it is on the disk now, with the marks. An earlier attempt may have renamed it. */
  async #marked(iteration: Iteration): Promise<{ from: string; to: string; bytes: Uint8Array }> {
    const { files } = this.checkout;
    const { file, id, marks, landing } = iteration;
    const completed = completedName(file);
    const from = landing && !(await files.has(file)) ? completed : file;
    const found = await files.read(from, MAX_PLAN_BYTES);
    if (!found || !findTask(readPlan(file, found), iteration))
      throw new ConnectorError('permanent', `${id} is no longer in ${file}.`);
    const bytes = applyMarks(found, iteration, marks);
    const isPutAway = isFinished(readPlan(file, bytes)) && !(await files.has(completed));
    return { from, to: isPutAway ? completed : from, bytes };
  }
}
