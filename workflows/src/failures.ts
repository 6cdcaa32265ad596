import { ActivityFailure, ApplicationFailure, isCancellation } from '@temporalio/workflow';

export interface Setback {
  /** Whether trying again can never help. */
  permanent: boolean;
  /** Fit to show in chat. */
  message: string;
}

const CONNECTOR_KINDS = ['retry', 'uncertain', 'operator', 'permanent'];

/** Reads an activity that has given up. Cancellations and bugs in workflow code are thrown on. */
export function setbackFrom(error: unknown): Setback {
  if (!(error instanceof ActivityFailure) || isCancellation(error)) throw error;
  // A time-out keeps the last attempt's failure as its cause.
  const failure = [error.cause, error.cause?.cause].find(
    (cause) => cause instanceof ApplicationFailure,
  );
  if (!failure || !CONNECTOR_KINDS.includes(failure.type ?? '')) {
    return {
      permanent: false,
      message: "Rookery could not finish in time. The worker's log says why.",
    };
  }
  return { permanent: failure.type === 'permanent', message: failure.message };
}
