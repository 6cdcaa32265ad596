import { existsSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { requireFreePort } from '../ports';
import { ensureSearchAttributes } from './search-attributes';
import { spawnSupervised, type Server } from '../supervised';

export interface TemporalOptions {
  /** The Temporal CLI, from `findTemporalBinary`. */
  binary: string;
  /** Gets `temporal.db` and `temporal.log`. */
  dataDir: string;
  port: number;
  /** Without one there is no UI. */
  uiPort?: number;
  /** Names and their types, such as `Keyword` or `Int`, to register in the namespace `default`. */
  searchAttributes?: Readonly<Record<string, string>>;
  /** Never waits for the disk. The data survives a killed process, but no power cut. */
  throwAway?: boolean;
}

export interface TemporalServer extends Server {
  address: string;
  uiUrl?: string;
}

/** Starts Temporal's development server. Resolves when workflows can be started in `default`. */
export async function startTemporal(options: TemporalOptions): Promise<TemporalServer> {
  const { binary, dataDir, port, uiPort, searchAttributes = {} } = options;
  await requireFreePort(port, 'Temporal');
  if (uiPort !== undefined) await requireFreePort(uiPort, 'The Temporal UI');
  await mkdir(dataDir, { recursive: true, mode: 0o700 });

  const database = resolve(dataDir, 'temporal.db');
  const markUsable = await prepareDatabase(database);
  const server = spawnSupervised(binary, commandLine(database, options), {
    name: 'Temporal',
    // Its heap is small, so collecting it less often saves much CPU for little memory.
    env: { TEMPORAL_VERSION_CHECK_DISABLED: '1', GOGC: '300' },
    logFile: resolve(dataDir, 'temporal.log'),
    stopGraceMs: 10_000,
  });
  const { stop, kill, exited } = server;
  const address = `127.0.0.1:${port}`;
  try {
    // The CLI prints its address once it serves requests.
    await server.untilReady(new RegExp(`Server:\\s+\\S+:${port}$`));
    await markUsable();
    await ensureSearchAttributes(server, address, searchAttributes);
  } catch (error) {
    await stop();
    throw error;
  }

  const uiUrl = uiPort === undefined ? undefined : `http://127.0.0.1:${uiPort}`;
  return { stop, kill, exited, address, uiUrl };
}

function commandLine(database: string, options: TemporalOptions): string[] {
  const { port, uiPort, searchAttributes = {}, throwAway } = options;
  return [
    'server',
    'start-dev',
    '--ip=127.0.0.1',
    `--port=${port}`,
    `--db-filename=${database}`,
    '--sqlite-pragma=journal_mode=WAL',
    ...(throwAway ? ['--sqlite-pragma=synchronous=OFF'] : []),
    '--dynamic-config-value=frontend.enableServerVersionCheck=false',
    '--log-level=warn',
    ...(uiPort === undefined ? ['--headless'] : [`--ui-port=${uiPort}`, '--ui-disable-news-fetch']),
    ...Object.entries(searchAttributes).map(([name, type]) => `--search-attribute=${name}=${type}`),
  ];
}

/**
 * The server creates its tables only in a file that is new, so a first start that was cut short
 * would spoil every later one. A marker stays beside the file until it has worked once.
 */
async function prepareDatabase(database: string): Promise<() => Promise<void>> {
  const marker = `${database}.initialising`;
  if (existsSync(marker) || !existsSync(database)) {
    await writeFile(marker, '');
    for (const suffix of ['', '-wal', '-shm', '-journal']) {
      await rm(database + suffix, { force: true });
    }
  }
  return () => rm(marker, { force: true });
}
