import { eventually, freePort, samplePolicy, type Stack, startPostgres } from '@rookery/cli/stack';
import { createTemporalClient, Keyring } from '@rookery/runtime';
import { SEARCH_ATTRIBUTES } from '@rookery/schemas';
import { cast, type Person, startSimulator } from '@rookery/simulator';
import type { Connection } from '@temporalio/client';
import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { TEST_KEY } from '../support/build';
import { membership, type Request } from '../support/membership';
import { System } from '../support/system';
import { type Manifest, render, variablesOf } from './support/chart';
import { Cluster } from './support/cluster';
import { startBareTemporal, temporalKind } from './support/temporal';

const SLOW_MS = 600_000;
/** When each request starts, from the order to stop a pod: either side of an API's SIGTERM. */
const TRAFFIC_AT_MS = [0, 900, 1500];

const system = new System();
const { ask, isMember, addCalls } = membership(system);
const cleanUps: (() => Promise<unknown>)[] = [];
let cluster: Cluster;
let serviceUrl: string;

beforeAll(async () => {
  const dataDir = await mkdtemp(join(tmpdir(), 'rookery-test-'));
  cleanUps.push(() => rm(dataDir, { recursive: true, force: true }));
  const simulator = await startSimulator();
  cleanUps.push(simulator.close);
  const postgres = await startPostgres({ dataDir, port: await freePort(), throwAway: true });
  cleanUps.push(postgres.stop);
  const { address, kill } = await startBareTemporal(dataDir, postgres.url);
  cleanUps.push(kill);

  const release = await render({
    config: samplePolicy(),
    temporal: { address },
    api: { preStopSeconds: 1 },
    ingress: { enabled: true, host: 'hooks.co.test' },
  });
  const environment = Object.assign(
    { DATABASE_URL: postgres.url, ROOKERY_ENCRYPTION_KEYS: TEST_KEY },
    ...Object.values(simulator.environment),
  );
  cluster = new Cluster(release, { rookery: environment }, dataDir);
  cleanUps.push(() => cluster.close());
  serviceUrl = await cluster.serve('rookery-api');
  simulator.connect({ apiUrl: serviceUrl });

  // All that the helpers for membership read of a stack.
  system.stack = { simulator, environment } as Stack;
  system.temporal = createTemporalClient(
    { TEMPORAL_ADDRESS: address, TEMPORAL_NAMESPACE: 'default' },
    new Keyring([TEST_KEY]),
  );
  cleanUps.push(() => system.temporal.connection.close());
}, SLOW_MS);

afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

interface Asked {
  person: Person;
  request: Request;
}

let asked = 0;

async function open(): Promise<Asked> {
  const person = system.newPerson();
  const platform = asked++ % 2 ? 'slack' : 'teams';
  const request = await ask(`add ${person.email}`, { platform });
  await request.card();
  return { person, request };
}

async function approve(one: Asked) {
  await one.request.press('Approve', cast.people.ada);
  return one;
}

async function expectDoneOnce({ person, request }: Asked) {
  await request.finished();
  expect(isMember(person)).toBe(true);
  expect(addCalls(person)).toHaveLength(1);
  expect(request.cards().map(({ plainText }) => plainText)).toEqual([
    expect.stringContaining('Approved by Ada Okafor. Added to'),
  ]);
  const replies = request.conversation.replies();
  expect(replies.filter(({ plainText }) => plainText.includes('Added to'))).toHaveLength(1);
}

// Each test goes on from the one before it.
describe(`the rendered release, on Temporal's ${temporalKind} server`, () => {
  test('the hook prepares the database and the namespace', hookPrepares, SLOW_MS);
  test('two APIs, two workers and a coding worker pass their probes', podsStart, SLOW_MS);
  test("the chart's own test passes", chartTestPasses);
  test('an approval completes', async () => expectDoneOnce(await approve(await open())));
  test('an upgrade under traffic loses and repeats nothing', upgradeLosesNothing, SLOW_MS);
});

async function hookPrepares() {
  await cluster.runJob('rookery-migrate');

  expect(await system.sql('SELECT FROM inbox')).toEqual([]);
  const { operatorService } = system.temporal.connection as Connection;
  const { customAttributes } = await operatorService.listSearchAttributes({ namespace: 'default' });
  expect(Object.keys(customAttributes)).toEqual(
    expect.arrayContaining(Object.keys(SEARCH_ATTRIBUTES)),
  );
  const upkeep = await system.temporal.schedule.getHandle('rookery-upkeep').describe();
  expect(upkeep.action.workflowType).toBe('upkeep');
}

async function podsStart() {
  await cluster.startDeployments();

  expect(cluster.ready.map(({ template }) => template.spec.containers[0].args.at(-1))).toEqual([
    ...['api', 'api'],
    ...['coding', 'main', 'main'],
  ]);
  const [{ targetPort }] = cluster.release.get('Service', 'rookery-metrics').spec.ports;
  for (const pod of cluster.ready) {
    expect(await pod.probe('livenessProbe')).toBe(200);
    const scrape = await fetch(`http://127.0.0.1:${pod.port(targetPort)}/metrics`);
    expect(await scrape.text()).toContain('# TYPE ');
  }
}

async function chartTestPasses() {
  const pod = cluster.release.get('Pod', 'rookery-test');
  const [{ command, args }] = pod.spec.containers;
  const [{ port }] = cluster.release.get('Service', 'rookery-api').spec.ports;
  const HEALTH_URL = variablesOf(pod).HEALTH_URL.replace(`http://rookery-api:${port}`, serviceUrl);
  expect(HEALTH_URL).toBe(`${serviceUrl}/health`);

  // An API connects to Temporal on first use, which a busy machine may not manage at once.
  const { stdout } = await eventually('a passing test', () =>
    promisify(execFile)(process.execPath, [...command.slice(1), ...args], {
      env: { HEALTH_URL },
    }).catch(() => undefined),
  );
  expect(JSON.parse(stdout)).toMatchObject({ database: 'up', temporal: 'up' });
}

async function upgradeLosesNothing() {
  const waiting = await open();
  await cluster.runJob('rookery-migrate');

  const approved: Asked[] = [];
  const old = cluster.ready;
  for (const pod of old) {
    // Harsher than the chart's strategy, which starts the new pod first.
    const restart = pod.terminate().then(() => cluster.start(pod.template));
    const traffic = TRAFFIC_AT_MS.map((delay) => sleep(delay).then(open).then(approve));
    const [, ...answered] = await Promise.all([restart, ...traffic]);
    approved.push(...answered);
  }
  approved.push(await approve(waiting));

  expect(cluster.ready.filter((pod) => !old.includes(pod))).toHaveLength(5);
  for (const one of approved) await expectDoneOnce(one);
  await system.answered();
  expect(await system.sql(`SELECT FROM inbox WHERE state = 'parked'`)).toEqual([]);

  // Nothing was redelivered, and the Ingress would have let all of it in.
  const webhooks = system.sim.calls.filter(({ request }) => /^\/api\//.test(request.path));
  expect(webhooks.map(({ status }) => status)).toEqual(Array(asked * 2).fill(200));
  const [{ http }] = cluster.release.get('Ingress', 'rookery-webhooks').spec.rules;
  expect(http.paths.map(({ path }: Manifest) => path)).toEqual(
    expect.arrayContaining(webhooks.map(({ request }) => request.path)),
  );
}
