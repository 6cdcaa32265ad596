import {
  ActivityFailure,
  type ActivityInterfaceFor,
  type ActivityOptions,
  ApplicationFailure,
  isCancellation,
  type LocalActivityOptions,
  scheduleActivity,
  scheduleLocalActivity,
  sleep,
  TimeoutFailure,
} from '@temporalio/workflow';

const FIRST_PAUSE_MS = 1000;

/** Short, because a workflow hears no signal while a local activity runs. */
export const firstTry: LocalActivityOptions = {
  startToCloseTimeout: '4 seconds',
  retry: { maximumAttempts: 1 },
};

/**
 * Tries each call once as a local activity, which costs one history event and no wait in a queue.
 * Any trouble hands it to an ordinary activity, whose attempts an operator can see. The two may
 * overlap, so this is only for activities that are safe beside their own retry.
 *
 * @param pauseAfterTimeOutMs how long to leave a first try that ran out of time, and is still running
 */
export function proxyEagerActivities<A>(
  options: ActivityOptions,
  pauseAfterTimeOutMs = FIRST_PAUSE_MS,
): ActivityInterfaceFor<A> {
  async function call(name: string, args: unknown[]): Promise<unknown> {
    try {
      return await scheduleLocalActivity(name, args, firstTry);
    } catch (error) {
      const failure = applicationFailureIn(error);
      const isFinal = options.retry?.nonRetryableErrorTypes?.includes(failure?.type ?? '');
      if (failure && (isFinal || failure.nonRetryable)) {
        // As an ordinary activity fails, which is what callers expect.
        throw new ActivityFailure(failure.message, name, '', 'NON_RETRYABLE_FAILURE', '', failure);
      }
      await sleep(
        causeOf(error) instanceof TimeoutFailure ? pauseAfterTimeOutMs : pauseAfter(error),
      );
      return scheduleActivity(name, args, options);
    }
  }
  return new Proxy({} as ActivityInterfaceFor<A>, {
    get:
      (_, name: string) =>
      (...args: unknown[]) =>
        call(name, args),
  });
}

/** The delay that the service asked for, or else a retry's usual one. Cancellation is thrown on. */
export function pauseAfter(failedTry: unknown): number {
  if (isCancellation(failedTry)) throw failedTry;
  const [delayMs] = applicationFailureIn(failedTry)?.details ?? [];
  return typeof delayMs === 'number' ? delayMs : FIRST_PAUSE_MS;
}

function applicationFailureIn(error: unknown): ApplicationFailure | undefined {
  const failure = causeOf(error);
  return failure instanceof ApplicationFailure ? failure : undefined;
}

function causeOf(error: unknown): unknown {
  return error instanceof ActivityFailure ? error.cause : error;
}
