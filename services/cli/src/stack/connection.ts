import { type Environment, InputError, loadRuntime, type Runtime } from '@rookery/runtime';
import { openStore, type Store } from '@rookery/store';
import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { link, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

const FILE = 'running.json';
const DEV_DATA_DIR = '.rookery-data';

/** Where `dev` keeps its data if it has run here. Otherwise outside the user's checkout. */
export function chooseDataDir(option: string | undefined): string {
  if (option || existsSync(DEV_DATA_DIR)) return resolve(option ?? DEV_DATA_DIR);
  return join(process.env.XDG_STATE_HOME || join(homedir(), '.local/state'), 'rookery');
}

/** The task queue for this machine's checkouts, which no worker elsewhere can reach. */
export async function checkoutQueue(dataDir: string): Promise<string> {
  const file = join(dataDir, 'machine.id');
  if (!existsSync(file)) {
    const id = randomUUID();
    await mkdir(dataDir, { recursive: true, mode: 0o700 });
    await writeFile(`${file}.${id}`, id, { flush: true });
    // Of two commands that start together, one wins, and both then read its id.
    await link(`${file}.${id}`, file).catch(() => undefined);
    await rm(`${file}.${id}`);
  }
  return `rookery-machine-${await readFile(file, 'utf8')}`;
}

/** Whether this shell is set up for a Rookery that runs somewhere else. */
export function hasOwnRookery(): boolean {
  return Boolean(process.env.ROOKERY_ENCRYPTION_KEYS);
}

/** Lets other commands find a local stack, for as long as it runs. */
export async function advertise(dataDir: string, environment: Environment): Promise<void> {
  await writeFile(join(dataDir, FILE), JSON.stringify(environment), { mode: 0o600 });
}

export async function stopAdvertising(dataDir: string): Promise<void> {
  await rm(join(dataDir, FILE), { force: true });
}

/** The settings of the Rookery that this shell is set up for, or of a local stack that is running. */
export async function findRunning(dataDir: string): Promise<Environment | undefined> {
  if (hasOwnRookery()) return process.env;
  try {
    const environment = JSON.parse(await readFile(join(dataDir, FILE), 'utf8')) as Environment;
    const health = await fetch(`http://127.0.0.1:${environment.PORT}/health/ready`, {
      signal: AbortSignal.timeout(3000),
    });
    return health.ok ? environment : undefined;
  } catch {
    return undefined; // No file, or one left by a stack that was killed.
  }
}

export async function withStore<T>(
  environment: Environment | undefined,
  use: (store: Store, runtime: Runtime) => Promise<T>,
): Promise<T> {
  if (!environment)
    throw new InputError(
      'No Rookery is running here. Start "rookery dev", or set the variables that its API has.',
    );
  const runtime = await loadRuntime('cli', { ...environment, LOG_LEVEL: 'error' });
  const store = await openStore(runtime.settings.DATABASE_URL, runtime);
  try {
    return await use(store, runtime);
  } finally {
    await store.close();
  }
}
