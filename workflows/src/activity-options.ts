import type { ActivityOptions, LocalActivityOptions } from '@temporalio/workflow';

type Budget = ActivityOptions['scheduleToCloseTimeout'];

/** For calls to outside services, retried for at most `budget`. A dead worker is noticed in 15 s. */
export function outsideCall(budget: Budget): ActivityOptions {
  return {
    scheduleToCloseTimeout: budget,
    startToCloseTimeout: '5 minutes',
    heartbeatTimeout: '15 seconds',
    retry: { initialInterval: '1 second', maximumInterval: '1 minute' },
    // Otherwise clean-up after a cancellation could race the call that it cancelled.
    cancellationType: 'WAIT_CANCELLATION_COMPLETED',
  };
}

/** For short work with no outside effect. It costs one history event, where an activity costs six. */
export const localCall: LocalActivityOptions = {
  scheduleToCloseTimeout: '7 days',
  startToCloseTimeout: '10 seconds',
  retry: { initialInterval: '1 second', maximumInterval: '10 minutes' },
  localRetryThreshold: '5 seconds',
};
