import type { Revision, Snapshot } from '@rookery/connectors/git';
import type { PlanFiles } from '@rookery/rules/plans';
import type { CodingTask, Iteration, Plan, PlanRun, PlanRunProgress } from '@rookery/schemas';

/** A repository as the next iteration finds it. */
export interface Survey extends Pick<PlanRunProgress, 'pull'> {
  commit: string;
  revision: Revision;
  /** Where the plans are read from. */
  files: PlanFiles;
  baseBranch: string;
  /** The branch to add to, once there is one. */
  branch?: string;
  origin?: string;
}

/** Checked work, ready to be committed. */
export interface Delivery {
  task: CodingTask;
  iteration: Iteration;
  snapshot: Snapshot;
  message: string;
}

/** Where a run reads its plans and puts its commits: someone's checkout, or a remote's branch. */
export interface Site {
  survey(): Promise<Survey>;
  /** For a survey that found no branch. */
  startBranch(task: CodingTask, iteration: Iteration): Promise<string>;
  /** Commits the work with its ticks, and returns the commit. Safe to repeat. */
  land(delivery: Delivery): Promise<string>;
  /** Renames a plan that was finished before the run came to it. */
  putAway(plan: Plan): Promise<void>;
  /** Brings the store's memory and the site's own file together, and returns the result. */
  syncMemory(run: PlanRun, folder: string, revision?: Revision): Promise<string>;
}
