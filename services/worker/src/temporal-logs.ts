import type { Logger } from '@rookery/runtime';
import {
  DefaultLogger,
  type LogEntry,
  makeTelemetryFilterString,
  Runtime,
} from '@temporalio/worker';

/** Routes the SDK's logs into ours, and takes signal handling away from it. Call it once. */
export function installTemporalRuntime(logger: Logger): void {
  const write = ({ level, message, meta }: LogEntry): void => {
    const { taskToken, sdkComponent, ...context } = meta ?? {};
    if (level === 'ERROR') logger.error(context, message);
    else if (level === 'WARN') logger.warn(context, message);
    // The SDK narrates its own state changes at INFO.
    else if (level === 'INFO' && sdkComponent !== 'worker') logger.info(context, message);
    else logger.debug(context, message);
  };
  Runtime.install({
    logger: new DefaultLogger(logger.isLevelEnabled('debug') ? 'DEBUG' : 'INFO', write),
    telemetryOptions: {
      logging: { filter: makeTelemetryFilterString({ core: 'WARN', other: 'ERROR' }), forward: {} },
    },
    shutdownSignals: [],
  });
}
