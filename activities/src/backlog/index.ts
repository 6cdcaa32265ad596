import type { BacklogDependencies } from './dependencies';
import { createDirectingActivities, type DirectingActivities } from './directing';
import { createDiscardingActivities, type DiscardingActivities } from './discarding';
import { createErrandActivities, type ErrandActivities } from './errands';
import { createKeepingActivities, type KeepingActivities } from './keeping';
import { createReviewingActivities, type ReviewingActivities } from './reviewing';
import { createScanningActivities, type ScanningActivities } from './scanning';

export type { Errand } from './errands';
export type { BacklogTurn, OpenRun } from './keeping';

/** Light work, on the main task queue. */
export type BacklogActivities = DirectingActivities &
  ErrandActivities &
  KeepingActivities &
  ReviewingActivities;

/** Work that needs git, a disk or the sandbox. */
export type BacklogBenchActivities = DiscardingActivities & ScanningActivities;

export function createBacklogActivities(dependencies: BacklogDependencies): BacklogActivities {
  return {
    ...createDirectingActivities(dependencies),
    ...createErrandActivities(dependencies),
    ...createKeepingActivities(dependencies),
    ...createReviewingActivities(dependencies),
  };
}

export function createBacklogBenchActivities(
  dependencies: BacklogDependencies,
): BacklogBenchActivities {
  return { ...createDiscardingActivities(dependencies), ...createScanningActivities(dependencies) };
}

/** With the job off, a keeper that is left from before ends, as does an attempt, and orders are refused. */
export const BACKLOG_OFF: Pick<
  BacklogActivities,
  'takeBacklogTurn' | 'readBacklogPulls' | 'readObjection' | 'directBacklog'
> = {
  takeBacklogTurn: async () => undefined,
  readBacklogPulls: async () => [],
  readObjection: async () => 'The backlog was switched off before this could be pushed.',
  directBacklog: async () => ({
    lines: [['The backlog is not switched on here. Say "help" to see what is.']],
    refusal: 'conflict',
  }),
};
