import { type ClosingActivities, createClosingActivities } from './closing';
import type { PlansDependencies } from './dependencies';
import { createIntakeActivities, type PlanIntakeActivities } from './intake';
import { createLandingActivities, type LandingActivities } from './landing';
import { createOpeningActivities, type OpeningActivities } from './opening';
import { createPaperActivities, type PaperActivities } from './papers';
import { createReportingActivities, type PlanReportingActivities } from './reporting';

export type { Opened } from './opening';

/** Light work, on the main task queue. */
export type PlanActivities = PlanIntakeActivities & PlanReportingActivities;

/** Work that needs git but no workspace. For a run in a checkout, it runs on that machine's queue. */
export type DeskActivities = OpeningActivities &
  PaperActivities &
  LandingActivities &
  ClosingActivities;

export function createPlanActivities(dependencies: PlansDependencies): PlanActivities {
  return { ...createIntakeActivities(dependencies), ...createReportingActivities(dependencies) };
}

export function createDeskActivities(dependencies: PlansDependencies): DeskActivities {
  return {
    ...createOpeningActivities(dependencies),
    ...createPaperActivities(dependencies),
    ...createLandingActivities(dependencies),
    ...createClosingActivities(dependencies),
  };
}
