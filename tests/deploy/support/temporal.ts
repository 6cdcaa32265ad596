import {
  eventually,
  findTemporalBinary,
  freePort,
  spawnSupervised,
  startTemporal,
} from '@rookery/cli/stack';
import { Connection } from '@temporalio/client';
import { msToTs } from '@temporalio/common';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { outputOf, toolsDir } from './tools';

export const temporalKind = process.env.ROOKERY_TEST_TEMPORAL ?? 'development';

/** A server whose namespace `default` has nothing of Rookery's in it. */
export async function startBareTemporal(dataDir: string, databaseUrl: string) {
  if (temporalKind === 'production') return startProduction(dataDir, new URL(databaseUrl));
  if (temporalKind !== 'development')
    throw new Error('ROOKERY_TEST_TEMPORAL must be development or production.');
  const binary = await findTemporalBinary('cli', { environment: process.env });
  return startTemporal({ binary, dataDir, port: await freePort(), throwAway: true });
}

async function startProduction(dataDir: string, database: URL) {
  await createSchema(database, 'temporal', 'temporal');
  await createSchema(database, 'temporal_visibility', 'visibility');
  const dynamicConfig = join(dataDir, 'dynamic-config.yaml');
  await writeFile(dynamicConfig, 'frontend.enableServerVersionCheck: [{ value: false }]\n');

  const env: Record<string, string> = {
    DB: 'postgres12',
    DB_PORT: database.port,
    POSTGRES_SEEDS: database.hostname,
    POSTGRES_USER: database.username,
    POSTGRES_PWD: database.password,
    // It shares PostgreSQL's hundred connections with Rookery.
    SQL_MAX_CONNS: '5',
    SQL_VIS_MAX_CONNS: '2',
    BIND_ON_IP: '127.0.0.1',
    DYNAMIC_CONFIG_FILE_PATH: dynamicConfig,
    TEMPORAL_VERSION_CHECK_DISABLED: '1',
    LOG_LEVEL: 'warn',
    FRONTEND_HTTP_PORT: String(await freePort()),
  };
  for (const service of ['FRONTEND', 'HISTORY', 'MATCHING', 'WORKER']) {
    env[`${service}_GRPC_PORT`] = String(await freePort());
    env[`${service}_MEMBERSHIP_PORT`] = String(await freePort());
  }
  const address = `127.0.0.1:${env.FRONTEND_GRPC_PORT}`;
  const server = spawnSupervised(join(toolsDir, 'server'), ['--allow-no-auth', 'start'], {
    name: "Temporal's server",
    env,
    cwd: dataDir,
  });

  const connection = Connection.lazy({ address });
  const { workflowService } = connection;
  const namespace = 'default';
  try {
    await server.untilReady(() => works(workflowService.getSystemInfo({})), 180_000);
    await workflowService.registerNamespace({
      namespace,
      workflowExecutionRetentionPeriod: msToTs('1 day'),
    });
    // Each of its services learns of a namespace a little later.
    await eventually('a usable namespace', () =>
      works(workflowService.describeTaskQueue({ namespace, taskQueue: { name: 'trial' } })),
    );
  } catch (error) {
    await server.kill();
    throw error;
  } finally {
    await connection.close();
  }
  return { address, kill: server.kill };
}

const works = (call: Promise<unknown>) =>
  call.then(
    () => true,
    () => sleep(250, false),
  );

async function createSchema(database: URL, name: string, schema: string) {
  const { hostname, port, username, password } = database;
  const sql = (...args: string[]) =>
    outputOf(join(toolsDir, 'sql'), [
      ...['--plugin=postgres12', `--endpoint=${hostname}`, `--port=${port}`],
      ...[`--user=${username}`, `--password=${password}`, `--database=${name}`],
      ...args,
    ]);
  await sql('create-database');
  await sql('setup-schema', '--version=0.0');
  await sql('update-schema', `--schema-name=postgresql/v12/${schema}`);
}
