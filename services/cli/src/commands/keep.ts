import { type Environment, InputError, loadRuntime, messageOf } from '@rookery/runtime';
import { setTimeout as sleep } from 'node:timers/promises';
import { interruption } from '../interruption';
import { DataDirInUse } from '../servers/data-dir-lock';
import {
  advertise,
  checkoutQueue,
  hasOwnRookery,
  stopAdvertising,
  withStore,
} from '../stack/connection';
import { isWanted, type KeeperNews } from '../stack/keeper';

const LOOK_EVERY_MS = 500;

type Options = { dataDir: string; config?: string };

interface Charge {
  environment: Environment;
  /** Settles if it ends by itself. */
  ended: Promise<unknown>;
  stop(): Promise<void>;
}

/** Runs a local stack, or only a worker, for as long as a plan run or a terminal needs it. */
export async function keep(options: Options): Promise<void> {
  const interrupted = interruption();
  const charge = await start(options).catch(async (error: unknown) => {
    const cause =
      error instanceof DataDirInUse ? 'rival' : error instanceof InputError ? 'input' : 'other';
    await tell({ failure: messageOf(error), cause });
    throw error;
  });
  try {
    await tell({ ready: true });
    await Promise.race([untilUnwanted(charge, options), charge.ended, interrupted]);
  } finally {
    await charge.stop();
  }
  process.exit(0); // After a signal, it would otherwise go on looking.
}

async function start(options: Options): Promise<Charge> {
  if (!hasOwnRookery()) {
    const { startLocalStack } = await import('../stack/local');
    const stack = await startLocalStack({
      ...options,
      inProject: true,
      onProgress: (progress) => void tell({ progress }),
    });
    return { environment: stack.environment, ended: stack.crashed, stop: () => stack.stop() };
  }
  await tell({ progress: 'Starting a worker for this checkout…' });
  const { startWorker } = await import('@rookery/worker');
  const runtime = await loadRuntime('worker', process.env);
  const worker = await startWorker(runtime, [], await checkoutQueue(options.dataDir));
  const ended = worker.running ?? new Promise(() => undefined);
  return { environment: process.env, ended, stop: () => worker.stop() };
}

function untilUnwanted({ environment }: Charge, { dataDir }: Options): Promise<void> {
  return withStore(environment, async (store) => {
    const wanted = (): Promise<boolean> => isWanted(store, dataDir).catch(() => true);
    for (; ; await sleep(LOOK_EVERY_MS)) {
      if (await wanted()) continue;
      if (hasOwnRookery()) return;
      // A command takes hold before it looks for a stack, so none can find this one unseen.
      await stopAdvertising(dataDir);
      if (!(await wanted())) return;
      await advertise(dataDir, environment);
    }
  });
}

/** The command that started this one may be gone. */
function tell(news: KeeperNews): Promise<void> {
  return new Promise((resolve) => {
    if (process.connected && process.send) process.send(news, () => resolve());
    else resolve();
  });
}
