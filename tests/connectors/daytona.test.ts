import { DaytonaMachines } from '@rookery/connectors/daytona';
import { RemoteSandboxes } from '@rookery/connectors/sandbox';
import {
  openSession,
  plant,
  scratchFolder,
  startServer,
} from '@rookery/connectors/sandbox/test-support';
import type { ApiFault } from '@rookery/simulator';
import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { runCli, toolEnvironment } from '../support/build';
import { useDaytona } from '../support/daytona';

const { daytona, faults, live, close } = await useDaytona();
afterAll(close);

const machines = new DaytonaMachines(daytona.settings);
const remote = new RemoteSandboxes('daytona', machines);
const sandbox = remote.sandboxFor({ owner: 'tests' });
const spec = (more = {}) => ({ name: randomUUID(), owner: 'tests', allowHosts: [], ...more });
const newest = () => daytona.sandboxes.at(-1)!;

test('large files travel both ways, and what git ignores stays there', async () => {
  const dir = scratchFolder();
  const text = randomBytes(3_500_000).toString('base64');
  plant(`${dir}/sent`, text);
  const { session, run } = await openSession(sandbox, { dir });
  await run('cp sent a; cp sent b; mkdir node_modules; cp sent node_modules');
  await session.close();
  expect(['a', 'b'].filter((name) => readFileSync(`${dir}/${name}`, 'utf8') !== text)).toEqual([]);
  expect(existsSync(`${dir}/node_modules`)).toBe(false);
});

test('files too large to bring back are named', async () => {
  const dir = scratchFolder();
  const scope = { dir, home: scratchFolder(), allowHosts: [], readPaths: [], env: {} };
  const session = await sandbox.open(scope);
  await session.run('truncate -s 70M huge.bin', { timeoutMs: 100_000 });
  await expect(session.close()).rejects.toMatchObject({
    kind: 'permanent',
    message: expect.stringContaining('huge.bin'),
  });
  expect(remote.hasLost(dir)).toBe(true);
});

test('a sandbox that has stopped is started again with its disk, and one that is gone is lost', async () => {
  const { session, run, dir, home } = await openSession(sandbox);
  await run('echo kept > ~/cache');
  await session.close();
  const { id } = newest();
  daytona.stop(id);
  const next = await openSession(sandbox, { dir, home });
  expect(await next.output('cat ~/cache')).toBe('kept\n');
  expect(newest()).toMatchObject({ id, state: 'started' });

  daytona.destroy(id);
  await expect(next.run('true')).rejects.toMatchObject({ kind: 'retry' });
  expect(remote.hasLost(dir)).toBe(true);
});

test.each([
  [[], { networkBlockAll: true }],
  [['a.test', '*.b.test'], { networkBlockAll: false, domainAllowList: 'a.test,*.b.test' }],
])('with the allowed hosts %j, it asks for %j and a limited life', async (allowHosts, network) => {
  await machines.start(spec({ allowHosts, snapshot: 'node' }));
  expect(newest()).toMatchObject({ ...network, autoStopInterval: 15, autoDeleteInterval: 1440 });
  expect(newest().env).toEqual({});
});

test('a warm pool is made once and resized, and an empty one gives a cold start', async () => {
  const snapshot = 'node-large';
  await Promise.all([machines.keepWarm(snapshot, 3), machines.keepWarm(snapshot, 3)]);
  await machines.keepWarm(snapshot, 1);
  expect(daytona.pools).toMatchObject([{ snapshot, pool: 1 }]);
  expect(await machines.verify(new Map([[snapshot, 1]]))).toContain('node-large: 1 of 1');
  for (const wasWarm of [true, false]) {
    await machines.start(spec({ snapshot }));
    expect(newest()).toMatchObject({ wasWarm, state: 'started' });
  }
});

test("removal reaches another worker's sandboxes on every page, and spares other owners'", async () => {
  await Promise.all([1, 2, 3].map(() => machines.start(spec({ owner: 'ended' }))));
  await machines.start(spec({ owner: 'running' }));
  await remote.removeWhere((owner) => owner !== 'running');
  expect(live().map(({ labels }) => labels['rookery-task'])).toEqual(['running']);
});

test.each<[ApiFault, object]>([
  [
    { kind: 'rate-limit', retryAfterSeconds: 7 },
    { kind: 'retry', details: { retryAfterMs: 7000 } },
  ],
  [{ kind: 'lost-answer', status: 502 }, { kind: 'uncertain' }],
  [{ kind: 'error', status: 403 }, { kind: 'operator' }],
])('a start that meets %j fails as %j, and its repeat leaves one', async (fault, failure) => {
  const wanted = spec();
  faults.add({ operation: 'daytona.create', fault });
  await expect(machines.start(wanted)).rejects.toMatchObject(failure);
  await machines.start(wanted);
  expect(daytona.sandboxes.filter(({ name }) => name === wanted.name)).toHaveLength(1);
});

test.each([
  ['wrong', 'node', 'refuses DAYTONA_API_KEY'],
  [undefined, 'absent', 'no active snapshot "absent"'],
])('with the key %s and the snapshot %s, an operator is told', async (key, snapshot, words) => {
  const DAYTONA_API_KEY = key ?? daytona.settings.DAYTONA_API_KEY;
  const checked = new DaytonaMachines({ ...daytona.settings, DAYTONA_API_KEY });
  await expect(checked.verify(new Map([[snapshot, 0]]))).rejects.toMatchObject({
    kind: 'operator',
    message: expect.stringContaining(words),
  });
});

const LOG_READS = `
  import fs from 'node:fs';
  const { readFileSync } = fs;
  fs.readFileSync = (path, ...rest) => {
    if (/[.]env|opentelemetry.sdk-node/.test(path)) console.error('Reading ' + path);
    return readFileSync(path, ...rest);
  };`;

test("doctor accepts setup's lines, and the SDK reads no .env and starts no telemetry", async () => {
  const [printed, refused] = await Promise.all([
    runCli(['setup', 'daytona', 'node', '--warm', '2', '--json']),
    runCli(['setup', 'daytona', 'node', '--warm', 'many']),
  ]);
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('--warm') });

  const cwd = scratchFolder();
  const api = { name: 'api', github: 'co-test/api', test: 'true', ...JSON.parse(printed.stdout) };
  plant(`${cwd}/rookery.yaml`, JSON.stringify({ coding: { repositories: [api] } }));
  plant(`${cwd}/.env.local`, 'DAYTONA_OTEL_ENABLED=true');
  const collector = await startServer();
  const env = {
    ...toolEnvironment,
    ...daytona.settings,
    DAYTONA_OTEL_ENABLED: 'true',
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${collector.port}`,
    OTEL_BSP_SCHEDULE_DELAY: '1',
    NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(LOG_READS)}`,
  };
  const { stdout, stderr } = await runCli(['doctor'], { cwd, env });
  expect(stdout).toMatch(/Daytona.*accepts the API key[^]*node: 0 of 2/);
  expect(stderr).not.toMatch(/[.]env[.]local|opentelemetry/);
  expect(collector.requests).toEqual([]);
});
