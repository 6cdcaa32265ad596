import type { BenchActivities, CodingActivities, Seat } from '@rookery/activities';
import type { CODING_QUEUE } from '@rookery/schemas';
import {
  type ActivityInterfaceFor,
  proxyActivities,
  proxyLocalActivities,
} from '@temporalio/workflow';
import { localCall, outsideCall, patientCall } from '../activity-options';

const taskQueue: typeof CODING_QUEUE = 'rookery-coding';

export const { noteStep, hasUnreadMessages, concludeTask, hasTracker } =
  proxyLocalActivities<CodingActivities>(localCall);
export const { acceptTask, acceptReview, acceptStop, presentChange, readForgeChecks } =
  proxyActivities<CodingActivities>(outsideCall('7 days', 60));
export const { showProgress, announceEnding } = proxyActivities<CodingActivities>(patientCall);
export const { trackTask } = proxyActivities<CodingActivities>(outsideCall('6 hours'));
export const { planTask } = proxyActivities<BenchActivities>({
  ...outsideCall('1 day', 20),
  taskQueue,
});

/** The budget is how long a task may queue for a free worker. */
export function takeSeat(number: number, queue: string = taskQueue): Promise<Seat> {
  const options = { ...outsideCall('1 day'), taskQueue: queue };
  return proxyActivities<BenchActivities>(options).takeSeat(number);
}

/** Activities on one worker's own queue. If that worker is gone, they fail instead of waiting for it. */
export function benchAt<A = BenchActivities>({ queue }: Seat): ActivityInterfaceFor<A> {
  return proxyActivities<A>({
    ...outsideCall('8 hours'),
    taskQueue: queue,
    scheduleToStartTimeout: '15 seconds',
    startToCloseTimeout: '8 hours',
    retry: {
      maximumInterval: '1 minute',
      maximumAttempts: 60,
      nonRetryableErrorTypes: ['operator', 'TemporalTimeout:Heartbeat'],
    },
  });
}
