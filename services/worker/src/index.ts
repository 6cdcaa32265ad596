import { createActivityInterceptor } from '@rookery/activities';
import {
  createDataConverter,
  createTemporalClient,
  messageOf,
  type Runtime,
  type Service,
  temporalConnection,
} from '@rookery/runtime';
import { CODING_QUEUE, TASK_QUEUE } from '@rookery/schemas';
import { openStore } from '@rookery/store';
import { NativeConnection, Worker, type WorkerOptions } from '@temporalio/worker';
import { fileURLToPath } from 'node:url';
import { wireActivities } from './activities';
import { keepHeapSmall } from './heap';
import { keepJourneySchedules } from './journey-schedules';
import { keepWakingBacklog, prepareNamespace } from './namespace';
import { installTemporalRuntime } from './temporal-runtime';

export { keepWakingBacklog, prepareNamespace };

/** `main`: workflows and light work. `coding`: agents, which need disk and a sandbox. */
export type Pool = 'main' | 'coding';

const SWEEP_EVERY_MS = 10 * 60_000;

/** `checkoutQueue` is for a worker that runs beside someone's checkouts, and works on their plans. */
export async function startWorker(
  runtime: Runtime,
  pools: Pool[],
  checkoutQueue?: string,
): Promise<Service> {
  const { settings, keyring, logger, redact } = runtime;
  keepHeapSmall([...process.execArgv, process.env.NODE_OPTIONS].join(' '));
  const scrape = await installTemporalRuntime(logger, settings.METRICS_PORT !== undefined);
  const store = await openStore(settings.DATABASE_URL, runtime);
  const connection = await NativeConnection.connect(temporalConnection(settings)).catch(
    (cause: unknown) => {
      throw new Error(`Cannot reach Temporal at TEMPORAL_ADDRESS: ${messageOf(cause)}`, { cause });
    },
  );
  const client = createTemporalClient(settings, keyring);
  try {
    const warning = await prepareNamespace(client, runtime);
    if (warning) logger.warn(warning);
    // This removes Schedules too, so it is not for a process that may have only part of the policy.
    if (pools.includes('main')) await keepJourneySchedules(client, runtime.policy.journeys);
  } finally {
    await client.connection.close();
  }

  const { main, coding } = wireActivities(runtime, store);
  const benchQueues = [pools.includes('coding') ? CODING_QUEUE : [], checkoutQueue ?? []].flat();
  const bench = benchQueues.length > 0 ? coding : undefined;
  const queues: WorkerOptions[] = [
    ...(pools.includes('main') ? [mainQueue(main)] : []),
    ...(bench
      ? [...benchQueues, bench.host.queue].map((taskQueue) => ({
          taskQueue,
          activities: bench.benchActivities,
        }))
      : []),
  ];
  if (queues.length === 0) throw new Error('There is nothing to poll: the coding job is off.');

  const workers = await Promise.all(
    queues.map((queue) =>
      Worker.create({
        connection,
        namespace: settings.TEMPORAL_NAMESPACE,
        interceptors: { activity: [createActivityInterceptor(redact)] },
        dataConverter: createDataConverter(keyring),
        // A cancellation reaches an activity only in the answer to a heartbeat.
        maxHeartbeatThrottleInterval: '3 seconds',
        shutdownGraceTime: settings.ROOKERY_DRAIN_SECONDS * 1000,
        shutdownForceTime: (settings.ROOKERY_DRAIN_SECONDS + 5) * 1000,
        ...queue,
      }),
    ),
  );
  const running = Promise.all(workers.map((worker) => worker.run())).then(() => undefined);
  const sweep = (): void =>
    void bench?.host
      .sweep()
      .catch((err: unknown) => logger.warn({ err }, 'Old workspaces could not be removed'));
  const sweeper = setInterval(sweep, SWEEP_EVERY_MS);
  sweep();
  const waker = runtime.policy.backlog && keepWakingBacklog(runtime);
  logger.info({ taskQueues: queues.map(({ taskQueue }) => taskQueue) }, 'Worker ready');

  return {
    running,
    scrape,
    isReady: async () => workers.every((worker) => worker.getState() === 'RUNNING'),
    async stop() {
      clearInterval(sweeper);
      clearInterval(waker);
      for (const worker of workers) if (worker.getState() === 'RUNNING') worker.shutdown();
      await running;
      await Promise.all([connection.close(), store.close()]);
    },
  };
}

function mainQueue(activities: object): WorkerOptions {
  return {
    taskQueue: TASK_QUEUE,
    activities,
    workflowBundle: { codePath: fileURLToPath(new URL('workflows.js', import.meta.url)) },
    // Most workflows wait days for a person; caching them all would only cost memory.
    maxCachedWorkflows: 200,
    maxConcurrentActivityTaskExecutions: 40,
    stickyQueueScheduleToStartTimeout: '3 seconds',
  };
}
