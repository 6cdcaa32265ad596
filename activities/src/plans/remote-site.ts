import { ConnectorError } from '@rookery/connectors/errors';
import type { Revision } from '@rookery/connectors/git';
import {
  applyMarks,
  completedName,
  isFinished,
  isInPlanFolder,
  MAX_MEMORY_LENGTH,
  memoryFile,
  plainTextOf,
  readPlan,
} from '@rookery/rules/plans';
import { type CodingTask, type Iteration, type PlanRun, taskWorkflowId } from '@rookery/schemas';
import { forgeOf, remoteOf } from '../coding/dependencies';
import { chooseBranch } from '../coding/planning';
import { planOf } from '../coding/workbench';
import { type PlansDependencies, withDrafts } from './dependencies';
import type { Delivery, Site, Survey } from './site';

/** A branch of Rookery's own on the repository's remote. Each commit is pushed as it is made. */
export class RemoteSite implements Site {
  #heads = new Map<string, string>();

  constructor(
    private readonly dependencies: PlansDependencies,
    private readonly run: PlanRun,
  ) {}

  async survey(): Promise<Survey> {
    const { workspaces, github } = this.dependencies;
    const { repository } = this.run;
    const remote = remoteOf(github, repository);
    const { heads, defaultBranch } = await workspaces.branches(remote);
    this.#heads = heads;
    const baseBranch = repository.base ?? defaultBranch ?? '';
    const { branch, pull } = this.run.branch ? this.run : await this.#stillOpen();
    const commit = heads.get(branch ?? baseBranch);
    if (!commit)
      throw new ConnectorError(
        'permanent',
        `${repository.name} has no branch "${branch ?? baseBranch}".`,
      );
    const revision = await workspaces.revision(remote, commit);
    return { commit, revision, files: revision, baseBranch, branch, pull, origin: remote.url };
  }

  startBranch(task: CodingTask, { id, title }: Iteration): Promise<string> {
    return chooseBranch(this.dependencies, { ...task, text: `${id} ${title}` }, this.#heads);
  }

  /** The same inputs give the same commit, and the push names what it replaces. */
  land({ task, iteration, snapshot, message }: Delivery): Promise<string> {
    const { policy, runs, effects, github } = this.dependencies;
    const { baseCommit, onEarlierBranch } = planOf(task);
    const { file, marks } = iteration;
    return withDrafts(this.dependencies, task, async (drafts) => {
      const { original } = await runs.papers(task.number);
      const bytes = applyMarks(Buffer.from(original, 'base64'), iteration, marks);
      const isTaken = await (await drafts.filesOf()).read(completedName(file), 1);
      const to = isFinished(readPlan(file, bytes)) && !isTaken ? completedName(file) : file;
      const files = { [file]: null, [to]: bytes };
      const commit = await drafts.commit(
        await drafts.edit(snapshot, { undo: isInPlanFolder, files }),
        { message, author: policy.author, at: task.createdAt },
      );

      const remote = remoteOf(github, task.repository);
      const expected = onEarlierBranch ? baseCommit : null;
      await effects.once({
        key: `${taskWorkflowId(task.number)}:push:${commit}`,
        kind: 'git.push',
        async perform() {
          if ((await drafts.push(remote, commit, task.branch ?? '', expected)) === 'pushed')
            return null;
          const moved = `Someone else has pushed to ${task.branch}, so Rookery left it alone.`;
          throw new ConnectorError('permanent', moved);
        },
        readBack: async () => undefined,
        settleMs: 0,
      });
      return commit;
    });
  }

  /** A rename alone is not worth a pull request. */
  async putAway(): Promise<void> {}

  /** A memory file that is committed counts only until the store has one. */
  async syncMemory({ project }: PlanRun, folder: string, revision?: Revision): Promise<string> {
    const { memories, redact } = this.dependencies;
    const committed = plainTextOf(await revision?.read(memoryFile(folder), MAX_MEMORY_LENGTH));
    const first = redact(committed ?? '').slice(0, MAX_MEMORY_LENGTH);
    return memories.update(project, (stored) => stored || first.toWellFormed());
  }

  /** The base has not seen an open pull request's ticks, so starting there would redo its tasks. */
  async #stillOpen(): Promise<Pick<PlanRun, 'branch' | 'pull'>> {
    const { runs, github } = this.dependencies;
    const { repository, number } = this.run;
    const { branch, pull } = (await runs.latestFor(this.run, number)) ?? {};
    if (!repository.github || !branch || !pull || !this.#heads.has(branch)) return {};
    const found = await forgeOf(github).findPull(repository.github, branch);
    return found?.state === 'open' ? { branch, pull } : {};
  }
}
