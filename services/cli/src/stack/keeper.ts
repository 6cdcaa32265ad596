import { type Environment, InputError } from '@rookery/runtime';
import type { Store } from '@rookery/store';
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, open, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { showProgress } from '../progress';
import { processExists } from '../servers/data-dir-lock';
import { checkoutQueue, findRunning, hasOwnRookery } from './connection';

/** For another stack to finish starting, or stopping. */
const RIVAL_PATIENCE_MS = 90_000;
const STOPPING_MS = 30_000;

/** What `rookery keep` tells the command that started it. */
export type KeeperNews =
  { progress: string } | { ready: true } | { failure: string; cause: 'input' | 'rival' | 'other' };

export interface Kept {
  environment: Environment;
  /** A keeper stops once nobody holds it and it has no work. If that is now, this waits for it. */
  release(store: Store): Promise<void>;
}

/**
 * Like `withRookery`, but whatever has to be started is a process of its own, with no terminal. For
 * a Rookery that runs elsewhere, that is only a worker for this machine's checkouts.
 */
export async function keepRookery(options: { dataDir: string; config?: string }): Promise<Kept> {
  const { dataDir } = options;
  const hold = join(dataDir, 'holders', String(process.pid));
  await mkdir(join(dataDir, 'holders'), { recursive: true, mode: 0o700 });
  await writeFile(hold, '');

  const deadline = Date.now() + RIVAL_PATIENCE_MS;
  let keeper: ChildProcess | undefined;
  let environment = hasOwnRookery() ? undefined : await findRunning(dataDir);
  while (!environment) {
    keeper = await startKeeper(options, Date.now() < deadline);
    if (!keeper) await sleep(1000);
    environment = await findRunning(dataDir);
  }
  return {
    environment,
    async release(store) {
      await rm(hold, { force: true });
      if (!keeper || keeper.exitCode !== null) return;
      const exited = once(keeper, 'exit', { signal: AbortSignal.timeout(STOPPING_MS) });
      const ended = exited.catch(() => undefined);
      // A database that cannot be asked has been stopped already.
      if (await isWanted(store, dataDir).catch(() => false)) return;
      keeper.ref();
      await ended;
      keeper.unref();
    },
  };
}

/** Whether a keeper still has anyone to serve. */
export async function isWanted(store: Store, dataDir: string): Promise<boolean> {
  const holders = join(dataDir, 'holders');
  for (const pid of await readdir(holders)) {
    if (processExists(Number(pid))) return true;
    await rm(join(holders, pid), { force: true });
  }
  if (await store.planRuns.runningOn(await checkoutQueue(dataDir))) return true;
  // Another command may have found the stack, and given it a task.
  return !hasOwnRookery() && (await store.taskListings.some({ states: ['running'] }, 1)).total > 0;
}

/** Undefined if another stack has the data folder, and it is worth waiting for that one. */
async function startKeeper(
  { dataDir, config }: { dataDir: string; config?: string },
  canWait: boolean,
): Promise<ChildProcess | undefined> {
  const logFile = join(dataDir, 'keeper.log');
  const log = await open(logFile, 'a', 0o600);
  const args = ['keep', '--data-dir', dataDir, ...(config ? ['--config', config] : [])];
  const keeper = spawn(process.execPath, [join(import.meta.dirname, 'rookery.js'), ...args], {
    detached: true,
    stdio: ['ignore', log.fd, log.fd, 'ipc'],
  });
  const outcome = new Promise<ChildProcess | undefined>((resolve, reject) => {
    keeper.on('error', reject);
    keeper.on('disconnect', () => reject(new Error(`Rookery did not start. See ${logFile}.`)));
    keeper.on('message', (news: KeeperNews) => {
      if ('progress' in news) showProgress(news.progress);
      else if ('ready' in news) resolve(keeper);
      else if (news.cause === 'rival' && canWait) resolve(undefined);
      else reject(new (news.cause === 'input' ? InputError : Error)(news.failure));
    });
  });
  try {
    return await outcome;
  } finally {
    await log.close();
    if (keeper.connected) keeper.disconnect();
    keeper.unref();
  }
}
