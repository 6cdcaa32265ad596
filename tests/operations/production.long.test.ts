import { eventually, freePort, linkSampleOwner, samplePolicy } from '@rookery/cli/stack';
import { Keyring } from '@rookery/runtime';
import { cast, samples } from '@rookery/simulator';
import { SEALED_COLUMNS } from '@rookery/store';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'yaml';
import { runCli, TEST_KEY } from '../support/build';
import { coding } from '../support/coding';
import { membership } from '../support/membership';
import { useSystem } from '../support/system';
import { startSystemPostgres } from './system-postgres';
import { startTlsGateway } from './tls-gateway';

const { ada } = cast.people;
const inCheckout = (path: string) => readFileSync(join(import.meta.dirname, '../..', path), 'utf8');
const folder = mkdtempSync(join(tmpdir(), 'rookery-production-'));
const ownSettings = {};
let postgres, gateway;

beforeAll(async () => {
  postgres = await startSystemPostgres(folder);
  Object.assign(ownSettings, {
    DATABASE_URL: postgres.url,
    DATABASE_CA_CERT_PATH: postgres.cert,
    METRICS_PORT: String(await freePort()),
  });
});
const system = useSystem({
  ownSettings,
  policy: ({ github }) => (github.addRepository(samples.node), samplePolicy({ unconfined: true })),
});
afterAll(async () => {
  await gateway?.stop();
  await postgres?.stop();
  rmSync(folder, { recursive: true, force: true });
});

const { ask, isMember, addCalls } = membership(system);
const cli = (args: string[], changes = {}) =>
  runCli(args, { env: { ...system.stack.environment, ...changes } });
const stopRookery = () => Promise.all([system.stack.api.stop(), system.stack.worker.stop()]);
const startRookery = () => Promise.all([system.stack.api.start(), system.stack.worker.start()]);

async function openRequest() {
  const person = system.newPerson();
  const request = await ask(`add ${person.email}`);
  await request.card('Waiting');
  return async function approve() {
    await request.press('Approve', ada);
    await request.told('Added to');
    await request.finished();
    expect([isMember(person), addCalls(person).length, request.cards().length]).toEqual([
      true,
      1,
      1,
    ]);
  };
}

test('every metric that the dashboard and the alerts name is in a scrape', async () => {
  await linkSampleOwner(system.stack);
  const task = await coding(system).start(samples.node.scripts.simple);
  await (
    await openRequest()
  )();
  await task.ending();

  const get = (offset: number, path: string) =>
    fetch(`http://127.0.0.1:${Number(ownSettings.METRICS_PORT) + offset}${path}`);
  const scrape =
    (await (await get(0, '/metrics')).text()) + (await (await get(1, '/metrics')).text());
  const { rules } = parse(inCheckout('deploy/helm/rookery/files/alerts.yaml')).groups[0];
  const { panels } = JSON.parse(inCheckout('deploy/helm/rookery/files/dashboard.json'));
  const queries = [...rules, ...panels.flatMap(({ targets }) => targets)].map(({ expr }) => expr);
  const selectors = queries.flatMap((query) => [
    ...query.matchAll(/\b((?:rookery|temporal|process)_\w+)(?:{(\w+="\w+")})?/g),
  ]);
  expect(selectors.length).toBeGreaterThan(queries.length);
  const missing = selectors.filter(
    ([, name, label = '']) => !new RegExp(`^${name}\\b.*${label}`, 'm').test(scrape),
  );
  expect(missing.map(([selector]) => selector)).toEqual([]);

  expect(scrape).toMatch(/^rookery_decision_seconds_count{verb="approve"} 1$/m);
  expect(scrape).toMatch(/^rookery_effects_total{kind="graph\.\w+",outcome="done"} 1$/m);
  expect(scrape).not.toContain('@co.test');
  expect((await get(1, '/health/ready')).status).toBe(200);
  expect((await fetch(`${system.stack.apiUrl}/metrics`)).headers.get('content-type')).not.toContain(
    'text/plain',
  );
  for (const { alert } of rules) expect(inCheckout('docs/runbook.md')).toContain(`\`${alert}\``);
  expect(await system.logs()).toMatch(/"requestId":"[\w-]{36}","workflowId":"chat-/);
});

test('a backup restores, with an approval left open across it', async () => {
  const { stack, dataDir } = system;
  const approve = await openRequest();
  await stopRookery();
  await stack.temporal.kill();
  const [, leftOut] = /--exclude-table-data='(.+)'/.exec(inCheckout('docs/runbook.md'));
  postgres.run(
    'pg_dump',
    '--format=custom',
    '--file=rookery.dump',
    `--exclude-table-data=${leftOut}`,
    'rookery',
  );
  const temporalFiles = readdirSync(dataDir).filter((name) => name.startsWith('temporal.db'));
  for (const name of temporalFiles) cpSync(join(dataDir, name), join(folder, name));

  postgres.run('dropdb', '--force', 'rookery');
  for (const name of [...temporalFiles, 'work']) rmSync(join(dataDir, name), { recursive: true });

  postgres.run('createdb', 'rookery');
  postgres.run('pg_restore', '--no-owner', '--exit-on-error', '--dbname=rookery', 'rookery.dump');
  for (const name of temporalFiles) cpSync(join(folder, name), join(dataDir, name));
  await stack.temporal.start();
  // From here on, every test also runs over mTLS and with an API key.
  gateway = await startTlsGateway(folder, stack.environment.TEMPORAL_ADDRESS);
  Object.assign(stack.environment, gateway.environment);
  await startRookery();
  await approve();
  await expect(system.sql('DELETE FROM audit_log')).rejects.toThrow('append-only');
});

test('migrate can be repeated, and names a connection that is not trusted', async () => {
  expect(await cli(['migrate'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('in place'),
  });
  const [wrongAuthority, wrongKey] = await Promise.all([
    cli(['migrate'], {
      DATABASE_CA_CERT_PATH: gateway.environment.TEMPORAL_TLS_SERVER_CA_CERT_PATH,
    }),
    cli(['migrate'], { TEMPORAL_API_KEY: 'another-made-up-key' }),
  ]);
  expect(wrongAuthority).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/DATABASE_URL.*certificate/),
  });
  expect(wrongKey).toMatchObject({ status: 1, stderr: expect.stringContaining('UNAUTHENTICATED') });
});

test('a key is rotated and retired, with an approval left open across it', async () => {
  const useKeys = async (...keys: string[]) => {
    await stopRookery();
    system.stack.environment.ROOKERY_ENCRYPTION_KEYS = keys.join(',');
    await startRookery();
  };
  const reseal = async () => JSON.parse((await cli(['reseal', '--json'])).stdout);
  const newKey = Keyring.generateEntry('next');

  const approveOld = await openRequest();
  await useKeys(newKey, TEST_KEY);
  const { resealed, openRuns } = await reseal();
  expect(openRuns).toEqual([expect.stringMatching(/^membership-/)]);
  expect(resealed).toMatchObject({
    'linked_accounts.refresh_token': 1,
    'coding_tasks.checkpoint': 1,
  });
  await approveOld();
  const approveNew = await openRequest();
  await eventually('no run under the old key', async () => (await reseal()).openRuns.length === 0);

  await useKeys(newKey);
  await approveNew();
  const transcript = await (await system.as(ada)).call('readTranscript', { params: { number: 1 } });
  expect(JSON.stringify(transcript)).toContain('Corrected the spelling');
  await expect(system.sql('UPDATE transcript_entries SET at = now()')).rejects.toThrow(
    'append-only',
  );
}, 240_000);

test('reseal knows every sealed column', async () => {
  const columns = await system.sql(`SELECT table_name || '.' || column_name AS name
    FROM information_schema.columns WHERE table_schema = 'public' AND data_type = 'bytea'`);
  expect(columns.map(({ name }) => name).sort()).toEqual(
    [...Object.keys(SEALED_COLUMNS), 'credentials.hash'].sort(),
  );
});
