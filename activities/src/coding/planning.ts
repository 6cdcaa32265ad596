import { ConnectorError } from '@rookery/connectors/errors';
import { branchCandidates, chooseBlueprint, FOLLOW_UP } from '@rookery/rules';
import { digest } from '@rookery/runtime';
import type { BlueprintStep, CodingPolicy, CodingTask, TaskPlan } from '@rookery/schemas';
import { cancellationSignal } from '@temporalio/activity';
import { forgeOf, type Needs, remoteOf } from './dependencies';

const NAMING =
  'Reply with only a git branch name for the task: three to five lower-case words, joined by hyphens.';

/** What the workflow steers by, fixed for the life of the task. */
export interface Itinerary extends Pick<CodingPolicy, 'ciRounds' | 'forgeChecks'> {
  steps: BlueprintStep[];
}

export interface PlanningActivities {
  /** Fixes the base commit, the blueprint and the branch. */
  planTask(number: number): Promise<Itinerary>;
}

/** The first free name. A name is reserved, so a retry gets the same one and another task cannot. */
export async function chooseBranch(
  { policy, tasks }: Needs<'policy' | 'tasks'>,
  task: CodingTask,
  taken: Map<string, string>,
): Promise<string> {
  const { number, text, slug } = task;
  const hash = digest(task.threadKey, String(number));
  for (const name of branchCandidates({
    ...policy.branch,
    task: text,
    suggestion: slug,
    number,
    hash,
  })) {
    if (!taken.has(name) && (await tasks.reserveBranch(task, name))) return name;
  }
  throw new ConnectorError(
    'permanent',
    'Every name for the branch is taken. Delete some old branches.',
  );
}

export function createPlanningActivities(
  dependencies: Needs<'policy' | 'tasks' | 'transcripts' | 'workspaces' | 'github' | 'model'>,
): PlanningActivities {
  const { policy, tasks, transcripts, workspaces, github, model } = dependencies;

  /** The plain fallback will do if the model has nothing, fails, or is over budget. */
  async function withSlug(task: CodingTask): Promise<CodingTask> {
    if (task.slug !== undefined || policy.branch.style !== 'slug') return task;
    const given = task.commission?.slug;
    if (given) return tasks.update(task.number, () => ({ slug: given }));
    const messages = [{ role: 'user' as const, content: task.text.slice(0, 2000).toWellFormed() }];
    const signal = cancellationSignal();
    const result = await model.respond(
      task.number,
      { system: NAMING, messages, maxTokens: 1000 },
      signal,
    );
    signal.throwIfAborted();
    const slug =
      'reply' in result
        ? result.reply.content.find((block) => block.type === 'text')?.text
        : undefined;
    return tasks.update(task.number, () => ({ slug: slug?.slice(0, 200) ?? '' }));
  }

  /** Not once it is merged, closed, deleted or protected. */
  async function isStillOpen(
    { repository, branch = '', pushed, plan, pull }: CodingTask,
    heads: Map<string, string>,
  ): Promise<boolean> {
    if (!(pushed || plan?.onEarlierBranch) || !heads.has(branch)) return false;
    if (!repository.github) return true;
    const forge = forgeOf(github);
    if (await forge.isProtected(repository.github, branch)) return false;
    return !pull || (await forge.findPull(repository.github, branch))?.state === 'open';
  }

  async function plan(task: CodingTask): Promise<CodingTask> {
    const { number, repository } = task;
    const { heads, defaultBranch } = await workspaces.branches(remoteOf(github, repository));
    const baseBranch = repository.base ?? defaultBranch ?? '';
    const baseTip = heads.get(baseBranch);
    if (!baseTip)
      throw new ConnectorError(
        'operator',
        `${repository.name} has no branch "${baseBranch}". Check its base in rookery.yaml.`,
      );

    const earlier = task.continues ? await tasks.get(task.continues) : undefined;
    const onEarlierBranch = earlier !== undefined && (await isStillOpen(earlier, heads));
    // Work that was never pushed is taken up again, on the commit that it was made on.
    const checkpoint = earlier && (await transcripts.checkpoint(earlier.number));
    const resumes =
      checkpoint && !earlier.pushed && onEarlierBranch === earlier.plan?.onEarlierBranch;
    const tip = (onEarlierBranch && heads.get(earlier.branch ?? '')) || baseTip;
    const baseCommit = (resumes && !onEarlierBranch && earlier.plan?.baseCommit) || tip;
    if (resumes && baseCommit === earlier.plan?.baseCommit)
      await transcripts.saveCheckpoint(number, checkpoint);

    const { blueprint, steps } =
      task.commission ??
      (onEarlierBranch
        ? { blueprint: 'follow-up', steps: [FOLLOW_UP] }
        : chooseBlueprint(task.text, policy.blueprints));
    const chosen: TaskPlan = { blueprint, steps, baseBranch, baseCommit, onEarlierBranch };
    const place = onEarlierBranch
      ? { branch: earlier.branch, pull: earlier.pull }
      : { branch: await chooseBranch(dependencies, await withSlug(task), heads) };
    return tasks.update(number, (current) => (current.plan ? {} : { plan: chosen, ...place }));
  }

  return {
    async planTask(number) {
      const task = await tasks.get(number);
      // A stop can come between a task's being stored and its workflow's start.
      if (task.state !== 'running')
        throw new ConnectorError('permanent', `Task #${number} has already ended.`);
      const { plan: chosen } = task.plan ? task : await plan(task);
      return {
        steps: chosen?.steps ?? [],
        ciRounds: policy.ciRounds,
        forgeChecks: policy.forgeChecks,
      };
    },
  };
}
