import type { Logger } from '@rookery/runtime';
import {
  DefaultLogger,
  type LogEntry,
  makeTelemetryFilterString,
  Runtime,
} from '@temporalio/worker';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';

/**
 * Routes the SDK's logs into ours, and takes signal handling away from it. Call it once. Returns
 * a reader of the SDK's metrics, which its native core can offer only on a port of its own.
 */
export async function installTemporalRuntime(
  logger: Logger,
  withMetrics: boolean,
): Promise<() => Promise<string>> {
  const bindAddress = withMetrics && `127.0.0.1:${await sparePort()}`;
  const write = ({ level, message, meta }: LogEntry): void => {
    const { taskToken, sdkComponent, ...context } = meta ?? {};
    if (level === 'ERROR') logger.error(context, message);
    // Every queue but the main one is meant to have no workflows.
    else if (level === 'WARN' && !message.startsWith('No workflows registered'))
      logger.warn(context, message);
    // The SDK narrates its own state changes at INFO.
    else if (level === 'INFO' && sdkComponent !== 'worker') logger.info(context, message);
    else logger.debug(context, message);
  };
  Runtime.install({
    logger: new DefaultLogger(logger.isLevelEnabled('debug') ? 'DEBUG' : 'INFO', write),
    telemetryOptions: {
      logging: { filter: makeTelemetryFilterString({ core: 'WARN', other: 'ERROR' }), forward: {} },
      ...(bindAddress && { metrics: { prometheus: { bindAddress } } }),
    },
    shutdownSignals: [],
  });
  return async () => (bindAddress ? (await fetch(`http://${bindAddress}/metrics`)).text() : '');
}

async function sparePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
