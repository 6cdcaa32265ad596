import { ConnectorError } from '@rookery/connectors/errors';
import {
  findTask,
  folderOf,
  implementStep,
  isFinished,
  MAX_PLAN_BYTES,
  memoryFile,
  MESSAGE_FILE,
  nextStepOf,
  plainTextOf,
  problemText,
  projectNames,
  readPlan,
  readPlans,
  tallyOf,
  taskText,
} from '@rookery/rules/plans';
import { digest, publicSummary } from '@rookery/runtime';
import {
  type AgentStep,
  type Iteration,
  type PlanRun,
  planRunWorkflowId,
  type PlanTask,
  type RunEnding,
  taskWorkflowId,
} from '@rookery/schemas';
import { later } from '../effects';
import type { PlansDependencies } from './dependencies';
import { readGuides } from './guides';
import type { Site, Survey } from './site';
import { siteOf } from './sites';

const MAX_PROBLEMS = 50;

/** What an iteration's workflow steers by. */
export interface Opened {
  number: number;
  workflowId: string;
  summary: string;
  step: AgentStep;
  ciRounds: number;
}

export interface OpeningActivities {
  /** Reads the plans afresh, and makes a coding task of the next task. Or says why there is none. */
  openIteration(run: number): Promise<Opened | RunEnding>;
}

export function createOpeningActivities(dependencies: PlansDependencies): OpeningActivities {
  const { policy, runs, tasks, redact } = dependencies;

  function opened(run: PlanRun, iteration: Iteration): Opened {
    return {
      number: iteration.task,
      workflowId: taskWorkflowId(iteration.task),
      summary: publicSummary(`task ${iteration.task}, of plan run ${run.number}`),
      step: implementStep(iteration),
      ciRounds: policy.ciRounds,
    };
  }

  async function open(run: PlanRun, site: Site, survey: Survey, next: PlanTask): Promise<Opened> {
    const { file, id, repeat, title, criteria } = next;
    const folder = folderOf(file);
    const bytes = await survey.files.read(file, MAX_PLAN_BYTES);
    if (!bytes || findTask(readPlan(file, bytes), next)?.text !== next.text)
      throw later(`${file} is being edited.`, 1000);
    const memory = await site.syncMemory(run, folder, survey.revision);
    const guides = [
      ...(await readGuides(survey, folder)),
      { path: memoryFile(folder), text: memory },
    ];

    const { requester, repository, iterations } = run;
    const recipe = { blueprint: 'plan', steps: [implementStep(next)] };
    const keeps = [file, memoryFile(folder), MESSAGE_FILE];
    const { task, steered } = await tasks.submit({
      key: `${planRunWorkflowId(run.number)}:${iterations.length + 1}`,
      threadKey: run.threadKey,
      facts: {
        text: redact(taskText(next, run)),
        requester,
        repository,
        commission: { job: 'plans', ...recipe, guides, keeps },
        createdAt: Date.now(),
      },
    });
    if (steered) throw new ConnectorError('permanent', `Task #${task.number} is in the way.`);

    const iteration: Iteration = {
      task: task.number,
      file,
      id,
      repeat,
      title: redact(title),
      criteria: criteria.map(({ text, ticked }) => ({ text, ticked })),
      marks: [],
      notices: [],
    };
    const { commit: baseCommit, baseBranch } = survey;
    const branch = survey.branch ?? (await site.startBranch(task, iteration));
    const plan = { ...recipe, baseBranch, baseCommit, onEarlierBranch: Boolean(survey.branch) };
    await tasks.update(task.number, (now) => (now.plan ? {} : { plan, branch }));
    await runs.keepPapers(task.number, {
      original: Buffer.from(bytes).toString('base64'),
      plan: plainTextOf(bytes) ?? '',
      remembered: memory,
      memory,
    });
    await runs.update(run.number, (now) =>
      now.iterations.length === iterations.length
        ? { branch, iterations: [...now.iterations, iteration] }
        : {},
    );
    return opened(run, iteration);
  }

  /** One that is running is from an earlier attempt, or was started from the console between two. */
  async function underWay(run: PlanRun): Promise<Opened | undefined> {
    const latest = await tasks.latestInThread(run.threadKey);
    if (latest?.state !== 'running') return undefined;
    if (latest.commission?.job !== 'plans')
      throw later(`Task #${latest.number} is still running in this thread.`, 5000);
    const iteration = run.iterations.find(({ task }) => task === latest.number);
    return iteration && opened(run, iteration);
  }

  return {
    async openIteration(number) {
      let run = await runs.get(number);
      if (run.state !== 'running') return { reason: run.state };
      const begun = await underWay(run);
      if (begun) return begun;

      const site = await siteOf(dependencies, run);
      const survey = await site.survey();
      const plans = await readPlans(survey.files);
      for (const plan of plans.filter(isFinished)) await site.putAway(plan);
      const problems = plans.flatMap((plan) => plan.problems).slice(0, MAX_PROBLEMS);
      const project =
        run.project.length > 0
          ? run.project
          : projectNames(await survey.revision.firstCommit(), survey.origin).map((name) =>
              digest(name),
            );
      run = await runs.update(number, () => ({
        project: project.length > 0 ? project : [digest(run.repository.name)],
        baseBranch: survey.baseBranch,
        ...(survey.pull && { branch: survey.branch, pull: survey.pull }),
        tally: tallyOf(plans),
        problems: problems.map((problem) => redact(problemText(problem))),
      }));

      const next = nextStepOf(plans, run);
      return 'reason' in next ? next : open(run, site, survey, next);
    },
  };
}
