import { type CheckingActivities, createCheckingActivities } from './checking';
import type { CodingDependencies } from './dependencies';
import type { HostingActivities } from './hosting';
import { createIntakeActivities, type IntakeActivities } from './intake';
import { createPlanningActivities, type PlanningActivities } from './planning';
import { createPullRequestActivities, type PullRequestActivities } from './pull-requests';
import { createPushingActivities, type PushingActivities } from './pushing';
import { createReportingActivities, type ReportingActivities } from './reporting';
import { createTrackingActivities, type TrackingActivities } from './tracking';
import { createWorkingActivities, type WorkingActivities } from './working';

export { createAgents } from './agent/agents';
export { MeteredModel } from './agent/metered-model';
export type { RoundVerdict } from './checking';
export { Host, type Seat } from './hosting';
export type { Acceptance } from './intake';
export type { Itinerary } from './planning';
export { Sandboxes } from './sandboxes';
export { Workbench } from './workbench';
export type { AgentStepRef } from './working';

/** Light work, on the main task queue. */
export type CodingActivities = IntakeActivities &
  PullRequestActivities &
  ReportingActivities &
  TrackingActivities;

/** Work that needs git, a disk or the sandbox. All that takes a `Seat` runs on that seat's queue. */
export type BenchActivities = HostingActivities &
  PlanningActivities &
  WorkingActivities &
  CheckingActivities &
  PushingActivities;

export function createCodingActivities(dependencies: CodingDependencies): CodingActivities {
  return {
    ...createIntakeActivities(dependencies),
    ...createPullRequestActivities(dependencies),
    ...createReportingActivities(dependencies),
    ...createTrackingActivities(dependencies),
  };
}

export function createBenchActivities(
  dependencies: CodingDependencies,
  hosting: HostingActivities,
): BenchActivities {
  return {
    ...hosting,
    ...createPlanningActivities(dependencies),
    ...createWorkingActivities(dependencies),
    ...createCheckingActivities(dependencies),
    ...createPushingActivities(dependencies),
  };
}
