import type { BacklogActivities, BacklogBenchActivities } from '@rookery/activities';
import type { CODING_QUEUE } from '@rookery/schemas';
import { proxyActivities, proxyLocalActivities } from '@temporalio/workflow';
import { localCall, outsideCall, patientCall } from '../activity-options';

const taskQueue: typeof CODING_QUEUE = 'rookery-coding';

export const { readErrand, finishErrand, readObjection } =
  proxyLocalActivities<BacklogActivities>(localCall);
/** With no limit: the keeper can do nothing else, and must outlast any outage. */
export const { takeBacklogTurn } = proxyActivities<BacklogActivities>(outsideCall(undefined));
/** Briefly, since the keeper waits for it, and asks again in an hour. */
export const { readBacklogPulls } = proxyActivities<BacklogActivities>(outsideCall('1 minute', 1));
export const { directBacklog } = proxyActivities<BacklogActivities>(outsideCall('7 days', 60));
export const { announceBacklogEvent } = proxyActivities<BacklogActivities>(patientCall);
export const { deleteTaskBranch } = proxyActivities<BacklogBenchActivities>({
  ...outsideCall('1 day'),
  taskQueue,
});
