import type { FleetDependencies } from './dependencies';
import { createFleetOrderActivities, type FleetOrderActivities } from './orders';
import { createCrewReportingActivities, type CrewReportingActivities } from './reporting';
import { createWaitingActivities, type WaitingActivities } from './waiting';

export type { Prospect } from './waiting';
export { createCrewBenchActivities, type CrewBenchActivities } from './working';

/** Light work, on the main task queue. */
export type FleetActivities = FleetOrderActivities & WaitingActivities & CrewReportingActivities;

export function createFleetActivities(dependencies: FleetDependencies): FleetActivities {
  return {
    ...createFleetOrderActivities(dependencies),
    ...createWaitingActivities(dependencies),
    ...createCrewReportingActivities(dependencies),
  };
}
