import { ConnectorError } from '@rookery/connectors/errors';
import type { Redact } from '@rookery/runtime';
import { ApplicationFailure } from '@temporalio/activity';
import type { ActivityInterceptorsFactory } from '@temporalio/worker';

/** Gives every activity a heartbeat, and tells Temporal which connector failures to retry and when. */
export function createActivityInterceptor(redact: Redact): ActivityInterceptorsFactory {
  return (context) => ({
    inbound: {
      async execute(input, next) {
        const { heartbeatTimeoutMs } = context.info;
        const heartbeat = heartbeatTimeoutMs
          ? setInterval(() => context.heartbeat(), heartbeatTimeoutMs / 5)
          : undefined;
        try {
          return await next(input);
        } catch (error) {
          if (!(error instanceof ConnectorError)) throw error;
          const delayMs = error.details.retryAfterMs && Math.ceil(error.details.retryAfterMs);
          throw ApplicationFailure.create({
            type: error.kind,
            message: redact(error.message),
            // Whether to wait for an operator is each retry policy's choice.
            nonRetryable: error.kind === 'permanent',
            nextRetryDelay: delayMs,
            // For a workflow that does its own waiting: the SDK shows it no `nextRetryDelay`.
            details: delayMs ? [delayMs] : [],
          });
        } finally {
          clearInterval(heartbeat);
        }
      },
    },
  });
}
