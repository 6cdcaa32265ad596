import { mkdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { requireFreePort } from '../ports';
import type { Server } from '../supervised';
import { chooseAccount } from './account';
import { database, prepareCluster, role } from './cluster';
import { openInstallation } from './installation';

export interface PostgresOptions {
  /** Gets `postgres/`, `postgres.password` and `postgres.log`. */
  dataDir: string;
  port: number;
  /** A cluster made so never waits for the disk. It survives a killed process, but no power cut. */
  throwAway?: boolean;
}

export interface PostgresServer extends Server {
  /** Holds the password, so do not print it. */
  url: string;
}

/** Starts PostgreSQL on 127.0.0.1. Resolves when the database `rookery` takes connections. */
export async function startPostgres(options: PostgresOptions): Promise<PostgresServer> {
  const { dataDir, port, throwAway = false } = options;
  await requireFreePort(port, 'PostgreSQL');
  await mkdir(dataDir, { recursive: true, mode: 0o700 });

  const folder = resolve(dataDir, 'postgres');
  const passwordFile = resolve(dataDir, 'postgres.password');
  const logFile = resolve(dataDir, 'postgres.log');
  const account = await chooseAccount(folder);
  const installation = await openInstallation(account);

  try {
    const password = await prepareCluster({
      folder,
      passwordFile,
      logFile,
      account,
      installation,
      throwAway,
    });
    const args = [`--port=${port}`, '--listen_addresses=127.0.0.1', '--unix_socket_directories='];
    // On SIGTERM, PostgreSQL would wait for every client to leave.
    const server = installation.run('postgres', folder, args, { logFile, stopSignal: 'SIGINT' });
    await server.untilReady(/database system is ready to accept connections/);

    const exited = server.exited.finally(installation.dispose);
    return {
      url: `postgres://${role}:${password}@127.0.0.1:${port}/${database}`,
      exited,
      stop: () => server.stop().finally(() => exited),
      kill: () => server.kill().finally(() => exited),
    };
  } catch (error) {
    await installation.dispose();
    throw error;
  }
}
