import { AsyncLocalStorage } from 'node:async_hooks';
import { type DestinationStream, type Logger, pino } from 'pino';
import type { Redact } from './redact';

export type { Logger };

/** Fields for every line that is logged while one request is served. */
export const logContext = new AsyncLocalStorage<{ requestId: string }>();

/** Error messages quote people's addresses, which a log has no need of. */
const ADDRESS = /(?<!\\)[\p{L}\d._+'#-]{1,64}@[\p{L}\d-]{1,63}(\.[\p{L}\d-]{1,63})+/gu;

/** SDK errors carry whole requests, headers included, so only these fields are kept. */
function describeError(error: unknown, depth = 0): unknown {
  if (!(error instanceof Error)) return String(error);
  const cause = error.cause && depth < 3 ? describeError(error.cause, depth + 1) : undefined;
  const code = 'code' in error ? error.code : undefined;
  return { type: error.name, message: error.message, code, stack: error.stack, cause };
}

/** One JSON object on each line of standard output. */
export function createLogger(
  options: { service: string; level: string; redact: Redact },
  destination?: DestinationStream,
): Logger {
  return pino(
    {
      level: options.level,
      base: { service: options.service },
      mixin: () => ({ ...logContext.getStore() }),
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: describeError, error: describeError },
      hooks: { streamWrite: (line) => options.redact(line).replace(ADDRESS, '[address]') },
    },
    destination,
  );
}
