import { ConnectorError } from '@rookery/connectors/errors';
import type { Drafts } from '@rookery/connectors/git';
import type { CodingTask, Iteration, PlanRun } from '@rookery/schemas';
import type { PlanRuns, ProjectMemories } from '@rookery/store';
import { randomUUID } from 'node:crypto';
import { type CodingDependencies, remoteOf } from '../coding/dependencies';
import { planOf } from '../coding/workbench';

export interface PlansDependencies extends CodingDependencies {
  runs: PlanRuns;
  memories: ProjectMemories;
}

export type Needs<K extends keyof PlansDependencies> = Pick<PlansDependencies, K>;

/** One iteration: its run's number, and its coding task's. */
export interface IterationRef {
  run: number;
  number: number;
}

export function iterationOf({ iterations }: PlanRun, number: number): Iteration {
  const iteration = iterations.find(({ task }) => task === number);
  if (iteration) return iteration;
  throw new ConnectorError('permanent', `Task #${number} is no part of this run.`);
}

export function withIteration(
  { iterations }: PlanRun,
  number: number,
  change: Partial<Iteration>,
): Pick<PlanRun, 'iterations'> {
  return {
    iterations: iterations.map((each) => (each.task === number ? { ...each, ...change } : each)),
  };
}

export function withDrafts<T>(
  { workspaces, github }: Needs<'workspaces' | 'github'>,
  task: CodingTask,
  use: (drafts: Drafts) => Promise<T>,
): Promise<T> {
  const name = `${task.number}-drafts-${randomUUID()}`;
  const remote = remoteOf(github, task.repository);
  return workspaces.withDrafts(name, remote, planOf(task).baseCommit, use);
}
