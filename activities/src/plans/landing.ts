import { ConnectorError } from '@rookery/connectors/errors';
import { shortfalls } from '@rookery/rules';
import { commitMessage, mergeMemory, outcomeOf } from '@rookery/rules/plans';
import type { Conclusion, Iteration, PlanRun, PlanRunProgress } from '@rookery/schemas';
import {
  iterationOf,
  type IterationRef,
  type PlansDependencies,
  withIteration,
} from './dependencies';
import { siteOf } from './sites';

export interface LandingActivities {
  /** Commits work whose checks have passed, together with its ticks. */
  landIteration(ref: IterationRef): Promise<Conclusion>;
}

function landed(run: PlanRun, number: number, done: Partial<Iteration>): Partial<PlanRunProgress> {
  const iteration = iterationOf(run, number);
  if (iteration.commit) return {};
  const outcome = outcomeOf({ ...iteration, ...done }) ?? 'pending';
  const tally = run.tally && { ...run.tally, pending: run.tally.pending - 1 };
  if (tally) tally[outcome]++;
  return { ...withIteration(run, number, { ...done, settled: outcome !== 'pending' }), tally };
}

export function createLandingActivities(dependencies: PlansDependencies): LandingActivities {
  const { runs, tasks, transcripts, memories } = dependencies;

  async function land(run: PlanRun, iteration: Iteration): Promise<PlanRun> {
    const task = await tasks.get(iteration.task);
    const snapshot = await transcripts.checkpoint(task.number);
    if (!snapshot || task.state !== 'running')
      throw new ConnectorError('permanent', `Task #${task.number} has nothing to commit.`);
    const papers = await runs.papers(task.number);
    const message = commitMessage(papers.message, iteration, run.requester);
    const site = await siteOf(dependencies, run);
    const id = await site.land({ task, iteration, snapshot, message });

    await memories.update(run.project, (stored) =>
      mergeMemory(papers.remembered, papers.memory, stored),
    );
    await tasks.update(task.number, () => ({
      pushed: { commit: id, tree: snapshot.tree },
      summary: message,
      pull: run.pull,
    }));
    const done = {
      commit: { id, subject: message.split('\n', 1)[0] ?? '' },
      notices: [...iteration.notices, ...shortfalls(task)],
    };
    return runs.update(run.number, (now) => landed(now, task.number, done));
  }

  return {
    async landIteration({ run: runNumber, number }) {
      const run = await runs.get(runNumber);
      const before = iterationOf(run, number);
      const after = before.commit ? before : iterationOf(await land(run, before), number);
      const outcome = outcomeOf(after);
      if (outcome === 'complete' && after.notices.length === 0) return { ending: 'success' };
      const left = outcome === 'complete' ? [] : [`${after.id} is ${outcome}.`];
      return { ending: 'partial-success', note: [...left, ...after.notices].join(' ') };
    },
  };
}
