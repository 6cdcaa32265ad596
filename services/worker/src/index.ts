import { createActivityInterceptor } from '@rookery/activities';
import {
  createDataConverter,
  createTemporalClient,
  messageOf,
  type Runtime,
  type Service,
} from '@rookery/runtime';
import { TASK_QUEUE } from '@rookery/schemas';
import { openStore } from '@rookery/store';
import { NativeConnection, Worker } from '@temporalio/worker';
import { fileURLToPath } from 'node:url';
import { createActivities } from './activities';
import { prepareNamespace } from './namespace';
import { installTemporalRuntime } from './temporal-logs';

export async function startWorker(runtime: Runtime): Promise<Service> {
  const { settings, keyring, logger, redact } = runtime;
  installTemporalRuntime(logger);
  const store = await openStore(settings.DATABASE_URL, runtime);
  const connection = await NativeConnection.connect({ address: settings.TEMPORAL_ADDRESS }).catch(
    (cause: unknown) => {
      throw new Error(`Cannot reach Temporal at TEMPORAL_ADDRESS: ${messageOf(cause)}`, { cause });
    },
  );
  const client = createTemporalClient(settings, keyring);
  await prepareNamespace(client, logger).finally(() => client.connection.close());

  const worker = await Worker.create({
    connection,
    namespace: settings.TEMPORAL_NAMESPACE,
    taskQueue: TASK_QUEUE,
    workflowBundle: { codePath: fileURLToPath(new URL('workflows.js', import.meta.url)) },
    activities: createActivities(runtime, store),
    interceptors: { activity: [createActivityInterceptor(redact)] },
    dataConverter: createDataConverter(keyring),
    // Most workflows wait days for a person; caching them all would only cost memory.
    maxCachedWorkflows: 200,
    maxConcurrentActivityTaskExecutions: 40,
    stickyQueueScheduleToStartTimeout: '3 seconds',
    // Both are under the 30 s that Kubernetes and systemd allow by default.
    shutdownGraceTime: '20 seconds',
    shutdownForceTime: '25 seconds',
  });
  const running = worker.run();
  logger.info({ taskQueue: TASK_QUEUE }, 'Worker ready');

  return {
    running,
    async stop() {
      if (worker.getState() === 'RUNNING') worker.shutdown();
      await running;
      await Promise.all([connection.close(), store.close()]);
    },
  };
}
