import type { DeskActivities, PlanActivities } from '@rookery/activities';
import type { CODING_QUEUE } from '@rookery/schemas';
import { proxyActivities, proxyLocalActivities } from '@temporalio/workflow';
import { localCall, outsideCall, patientCall } from '../activity-options';

const codingQueue: typeof CODING_QUEUE = 'rookery-coding';

export const { noteStopping, concludeRun } = proxyLocalActivities<PlanActivities>(localCall);
export const { acceptPlanOrder, presentRun } = proxyActivities<PlanActivities>(
  outsideCall('7 days', 60),
);
export const { showRun, announceRun } = proxyActivities<PlanActivities>(patientCall);

/** A machine's own queue waits for a laptop to be opened again. */
export function deskAt(queue: string | undefined): DeskActivities {
  return proxyActivities<DeskActivities>({
    ...outsideCall('30 days', 60),
    startToCloseTimeout: '30 minutes',
    taskQueue: queue ?? codingQueue,
  });
}
