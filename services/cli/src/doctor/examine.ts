import { checkConnections, type Connection, runChecks } from '@rookery/connectors/connections';
import {
  checkPolicyFitsSettings,
  createRedactor,
  createTemporalClient,
  type Environment,
  Keyring,
  loadPolicy,
  loadSettings,
  messageOf,
  secretsIn,
} from '@rookery/runtime';
import { type Policy, policySchema, type Settings } from '@rookery/schemas';
import { inspectStore } from '@rookery/store';
import { existsSync } from 'node:fs';
import { machineChecks } from './machine';

const JOBS = ['membership', 'coding', 'backlog', 'fleet', 'analytics', 'journeys'] as const;

/** Longer than the console waits: here every client starts cold, and all at once. */
const DEADLINE_MS = 20_000;

/** Never dialled. They let the other settings be read and tried while one of these is missing. */
const STAND_INS = {
  DATABASE_URL: 'postgres://unset.invalid',
  TEMPORAL_ADDRESS: 'unset.invalid',
  ROOKERY_ENCRYPTION_KEYS: `unset:${Buffer.alloc(32).toString('base64')}`,
};

const up = (name: string, detail: string): Connection => ({ name, state: 'up', detail });
const down = (name: string, detail: string): Connection => ({ name, state: 'down', detail });

/** Goes as far as it can after each failure, so that one run shows all there is to fix. */
export async function examine(environment: Environment): Promise<Connection[]> {
  const { settings, finding: ofSettings } = examineSettings(environment);
  const { policy, finding: ofPolicy } = await examinePolicy(environment, settings);
  const redact = createRedactor(settings ? secretsIn(settings) : []);
  const [machine, connections] = await Promise.all([
    runChecks(machineChecks(policy, settings?.PATH ?? environment.PATH ?? ''), redact, DEADLINE_MS),
    settings ? examineConnections(environment, settings, policy) : [],
  ]);
  return [ofSettings, ofPolicy, ...connections, ...machine];
}

function examineSettings(environment: Environment): { settings?: Settings; finding: Connection } {
  let settings: Settings;
  try {
    settings = loadSettings({ ...STAND_INS, ...environment });
    new Keyring(settings.ROOKERY_ENCRYPTION_KEYS);
  } catch (error) {
    const detail = `${messageOf(error)}\nNo connection is tried until that is mended.`;
    return { finding: down('Settings', detail) };
  }
  const finding = environment.ROOKERY_ENCRYPTION_KEYS
    ? up('Settings', 'They are valid.')
    : down(
        'Settings',
        'ROOKERY_ENCRYPTION_KEYS is not set. "rookery init" writes a .env with one.',
      );
  return { settings, finding };
}

async function examinePolicy(
  environment: Environment,
  settings: Settings | undefined,
): Promise<{ policy: Policy; finding: Connection }> {
  const path = environment.ROOKERY_CONFIG?.trim() || 'rookery.yaml';
  let policy = policySchema.parse({});
  try {
    if (!existsSync(path))
      throw new Error(`There is no ${path}. Run "rookery init", or set ROOKERY_CONFIG.`);
    policy = await loadPolicy(path);
    if (settings) checkPolicyFitsSettings(policy, settings);
  } catch (error) {
    return { policy, finding: down('Policy', messageOf(error)) };
  }
  const jobs = JOBS.filter((job) => policy[job]);
  return { policy, finding: up('Policy', `${path} turns on ${jobs.join(', ') || 'no job'}.`) };
}

async function examineConnections(
  environment: Environment,
  settings: Settings,
  policy: Policy,
): Promise<Connection[]> {
  const keyring = new Keyring(settings.ROOKERY_ENCRYPTION_KEYS);
  const quiet = { warn: () => undefined };
  const database = environment.DATABASE_URL
    ? inspectStore(settings.DATABASE_URL, quiet)
    : undefined;
  const temporal = environment.TEMPORAL_ADDRESS
    ? createTemporalClient(settings, keyring)
    : undefined;
  const unset = (name: string, variable: string): Connection =>
    down(name, `Set ${variable}, or start "rookery dev", which brings its own.`);

  const runtime = { settings, policy, redact: createRedactor(secretsIn(settings)) };
  const found = await checkConnections(runtime, { database, temporal }, DEADLINE_MS);
  // Not awaited: closing waits for a query that a frozen server will never answer.
  void Promise.allSettled([database?.close(), temporal?.connection.close()]);
  return [
    ...(database ? [] : [unset('PostgreSQL', 'DATABASE_URL')]),
    ...(temporal ? [] : [unset('Temporal', 'TEMPORAL_ADDRESS')]),
    ...found,
  ];
}
