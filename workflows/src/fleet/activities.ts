import type { CrewBenchActivities, FleetActivities, Seat } from '@rookery/activities';
import type { CODING_QUEUE } from '@rookery/schemas';
import { proxyActivities, proxyLocalActivities } from '@temporalio/workflow';
import { localCall, outsideCall, patientCall } from '../activity-options';
import { benchAt } from '../coding/activities';

const taskQueue: typeof CODING_QUEUE = 'rookery-coding';

export const { lookAhead, describeAgent, findWaiters, retireAgent } =
  proxyLocalActivities<FleetActivities>(localCall);
export const { decideFleetCommand, presentCrew } = proxyActivities<FleetActivities>(
  outsideCall('7 days', 60),
);
export const { showAttention, reportTurn, reportHoldUp } =
  proxyActivities<FleetActivities>(patientCall);
export const { planAgent } = proxyActivities<CrewBenchActivities>({
  ...outsideCall('1 day', 20),
  taskQueue,
});
export const { presentLastCommits } = proxyActivities<CrewBenchActivities>({
  ...patientCall,
  taskQueue,
});

export function crewBenchAt(seat: Seat): CrewBenchActivities {
  return benchAt<CrewBenchActivities>(seat);
}
