import type { Place } from '../chat/events';
import type { Actor, MessageRef } from '../chat/messages';
import type { BlueprintStep } from '../settings/blueprint';
import type { Repository } from '../settings/coding-policy';

export type Ending =
  | 'success'
  | 'partial-success'
  | 'nothing-changed'
  | 'agent-failed'
  | 'setup-failed'
  | 'over-budget'
  | 'cancelled';

export interface Conclusion {
  ending: Ending;
  note?: string;
}

export interface Requester {
  name: string;
  email?: string;
  /** Absent for someone at the command line or on GitHub. */
  chat?: Pick<Actor, 'platform' | 'id' | 'name'>;
}

/** What another job asks of a task that it starts. */
export interface Commission extends Pick<TaskPlan, 'blueprint' | 'steps'> {
  job: 'plans' | 'backlog' | 'fleet' | 'journeys';
  /** Files that the agent is briefed with, beside the repository's own guide. */
  guides?: { path: string; text: string }[];
  /** Files that are stored with its work, even if git ignores them. */
  keeps?: string[];
  /** For the branch's name, which spares asking the model. */
  slug?: string;
}

/** What was asked. It never changes, and secrets have been taken out of it. */
export interface TaskFacts {
  text: string;
  /** What was said in the thread beforehand. */
  context?: string;
  requester: Requester;
  origin?: Place;
  repository: Repository;
  /** The earlier task whose branch this one carries on. */
  continues?: number;
  commission?: Commission;
  createdAt: number;
}

/** One command, or one of the forge's checks, as Rookery saw it end. */
export interface CheckResult {
  name: string;
  command?: string;
  passed: boolean;
  output: string;
}

export interface CheckRun {
  /** The step that ran it. */
  key: string;
  stage: 'base' | 'red' | 'step' | 'round' | 'forge';
  results: CheckResult[];
}

export interface TaskPlan {
  blueprint: string;
  steps: BlueprintStep[];
  baseBranch: string;
  baseCommit: string;
  /** Whether `baseCommit` is the tip of an earlier task's branch. */
  onEarlierBranch: boolean;
}

export interface TaskProgress {
  state: 'running' | Ending;
  note?: string;
  plan?: TaskPlan;
  slug?: string;
  branch?: string;
  steps: { key: string; name: string; status: 'running' | 'passed' | 'failed' }[];
  checks: CheckRun[];
  /** Whether the new tests were seen to fail before the change and, if not, why not. */
  red?: 'proved' | 'passed-already' | 'base-failing' | 'no-tests' | 'source-changed' | 'not-run';
  /** Tests that were seen to fail, and that the agent has edited or removed since. */
  editedSinceRed?: string[];
  proseOnly?: boolean;
  forge?: 'none' | 'pending' | 'passed' | 'failed';
  /** What a reviewer must be told, and what rules out plain success. */
  concerns: string[];
  /** The agent's last answer. */
  answer?: string;
  summary?: string;
  pushed?: { commit: string; tree: string };
  pull?: { number: number; url: string; draft: boolean };
  message?: MessageRef;
}

export interface CodingTask extends TaskFacts, TaskProgress {
  number: number;
  /** Shared by a task and those that continue it. Only one of them runs at a time. */
  threadKey: string;
  version: number;
}

export interface TokenUsage {
  input: number;
  output: number;
  cacheRead: number;
  cacheWrite: number;
}

export interface TaskSpending extends TokenUsage {
  calls: number;
  /** What the budget has been charged. */
  charged: number;
}
