import type { ActivityOptions, LocalActivityOptions } from '@temporalio/workflow';

type Budget = ActivityOptions['scheduleToCloseTimeout'];

/**
 * For calls to outside services. A dead worker is noticed in 15 s. Time with no worker counts
 * against `budget` but uses no attempts, so limit attempts where only the service is in question.
 */
export function outsideCall(budget: Budget, maximumAttempts?: number): ActivityOptions {
  return {
    scheduleToCloseTimeout: budget,
    startToCloseTimeout: '5 minutes',
    heartbeatTimeout: '15 seconds',
    retry: { maximumInterval: '1 minute', maximumAttempts, nonRetryableErrorTypes: ['operator'] },
    // Otherwise clean-up after a cancellation could race the call that it cancelled.
    cancellationType: 'WAIT_CANCELLATION_COMPLETED',
  };
}

/** For what people are waiting to hear. It outlasts an operator's repair, such as a new secret. */
export const patientCall: ActivityOptions = {
  ...outsideCall('1 day'),
  retry: { maximumInterval: '5 minutes' },
};

/** For short work with no outside effect. It costs one history event, where an activity costs six. */
export const localCall: LocalActivityOptions = {
  scheduleToCloseTimeout: '7 days',
  startToCloseTimeout: '10 seconds',
  retry: { initialInterval: '1 second', maximumInterval: '10 minutes' },
  localRetryThreshold: '5 seconds',
};
