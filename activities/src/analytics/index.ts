import { createDeliveringActivities, type DeliveringActivities } from './delivering';
import type { AnalyticsDependencies } from './dependencies';
import { createOrderActivities, type OrderActivities } from './orders';
import { createScoringActivities, type ScoringActivities } from './scoring';
import { createWritingActivities, type WritingActivities } from './writing';

export type AnalyticsActivities = OrderActivities &
  ScoringActivities &
  WritingActivities &
  DeliveringActivities;

export function createAnalyticsActivities(
  dependencies: AnalyticsDependencies,
): AnalyticsActivities {
  return {
    ...createOrderActivities(dependencies),
    ...createScoringActivities(dependencies),
    ...createWritingActivities(dependencies),
    ...createDeliveringActivities(dependencies),
  };
}
