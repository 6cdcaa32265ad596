// Real: the workflows, the backlog's activities, the metered model, PostgreSQL and Temporal's
// time-skipping server. The agent, the checks and the push are stand-ins, so that a week passes in moments.
import {
  BACKLOG_OFF,
  createBacklogActivities,
  createCodingActivities,
  MeteredModel,
} from '@rookery/activities';
import { eventually, findTemporalBinary, freePort, startPostgres } from '@rookery/cli/stack';
import { createDataConverter, Keyring } from '@rookery/runtime';
import { policySchema } from '@rookery/schemas';
import { openStore, type Store } from '@rookery/store';
import { keepWakingBacklog } from '@rookery/worker';
import { ApplicationFailure } from '@temporalio/common';
import { MockActivityEnvironment, TestWorkflowEnvironment } from '@temporalio/testing';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';
import { DateTime } from 'luxon';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { distDir, TEST_KEY, toolEnvironment } from '../support/build';

const HOUR = 3_600_000;
const zone = 'Europe/London';
const logger = new DefaultLogger('ERROR', () => undefined);
const keyring = new Keyring([TEST_KEY]);
const dataConverter = createDataConverter(keyring);
let temporal: TestWorkflowEnvironment, store: Store, sql: pg.Client, dataDir: string, postgres;
let workers: Worker[] = [];
let working: Promise<unknown>;
/** Those of the current test. The tests share workers, which take longer to make than they do. */
let activities, agent, setUp, notices: string[];

const clock = () => temporal.currentTimeMs();
const keeper = () => temporal.client.workflow.getHandle('backlog');
const takeTurn = () =>
  new MockActivityEnvironment({}, { logger, client: temporal.client }).run(
    activities.takeBacklogTurn,
    [],
  );
const itemsIn = (state) => store.backlog.items.list({ state });

beforeAll(async () => {
  Runtime.install({ logger, telemetryOptions: { logging: { filter: 'off', forward: {} } } });
  dataDir = await mkdtemp(join(tmpdir(), 'rookery-test-'));
  postgres = await startPostgres({ dataDir, port: await freePort(), throwAway: true });
  store = await openStore(postgres.url, { keyring, logger: { warn() {} } });
  sql = new pg.Client(postgres.url);
  await sql.connect();
  await startTemporal();
});

async function startTemporal() {
  const path = await findTemporalBinary('test-server', { environment: toolEnvironment });
  temporal = await TestWorkflowEnvironment.createTimeSkipping({
    server: { executable: { type: 'existing-path', path } },
    client: { dataConverter },
  });
  await temporal.connection.operatorService.addSearchAttributes({
    namespace: 'default',
    searchAttributes: { RookeryJob: 2, RookeryState: 2, RookeryRequest: 3 },
  });

  const names = Object.keys(activitiesFor({}));
  const common = { connection: temporal.nativeConnection, dataConverter };
  workers = await Promise.all([
    Worker.create({
      ...common,
      taskQueue: 'rookery',
      workflowBundle: { codePath: join(distDir, 'workflows.js') },
      activities: Object.fromEntries(
        names.map((name) => [name, (...args) => activities[name](...args)]),
      ),
    }),
    Worker.create({ ...common, taskQueue: 'rookery-coding', activities: bench }),
  ]);
  working = Promise.all(workers.map((worker) => worker.run()));
}

async function stopTemporal() {
  for (const worker of workers) worker.shutdown();
  await working;
  await temporal?.teardown();
}

afterEach(async () => {
  setUp = undefined;
  await atRest();
  // Not terminated: the server would wait for ever for the turn that was under way.
  activities = { ...activities, ...BACKLOG_OFF };
  await keeper()
    .signal('wake')
    .catch(() => undefined); // It may have just ended.
  await eventually(
    'the keeper to end',
    async () => (await keeper().describe()).status.name === 'COMPLETED',
  );
  await sql.query('TRUNCATE coding_tasks, backlog_items, backlog_wanted_scans CASCADE');
});
afterAll(async () => {
  await stopTemporal();
  await Promise.all([store?.close(), sql?.end()]);
  await postgres?.stop();
  await rm(dataDir, { recursive: true, force: true });
});

const bench = {
  planTask: async (number) => ({ steps: (await store.codingTasks.get(number)).commission!.steps }),
  takeSeat: async (task) => ({ task, queue: 'rookery-coding' }),
  leaveSeat: async () => undefined,
  prepareWorkspace: async ({ task }) => setUp?.(await store.codingTasks.get(task)),
  runScanPass: async () => 'filed',
  runRound: async () => 'passed',
  async runAgent({ task }, _key, { name }) {
    if (name === 'self-review') await store.codingTasks.update(task, () => ({ answer: 'APPROVE' }));
    return name === 'implement' ? agent(await store.codingTasks.get(task)) : undefined;
  },
  async pushChange({ task }) {
    await store.codingTasks.update(task, () => ({
      branch: `b${task}`,
      pushed: { commit: 'c', tree: 't' },
    }));
    return { onForge: false };
  },
};

/** A week has 1,000,000 tokens, so the backlog may take the use of all jobs to 700,000. */
function activitiesFor(settings: object) {
  const { coding, backlog } = policySchema.parse({
    timezone: zone,
    coding: {
      budget: { weeklyTokens: 1_000_000 },
      repositories: ['api', 'web'].map((name) => ({ name, github: `co/${name}`, test: 'true' })),
    },
    backlog: {
      scan: 'manual',
      taskTokens: 100_000,
      scanTokens: 1,
      channel: { slack: 'C1' },
      ...settings,
    },
  });
  const dependencies = {
    ...{ policy: coding, backlog, clock, store: store.backlog },
    ...{ tasks: store.codingTasks, transcripts: store.transcripts, ledger: store.tokenLedger },
    github: { findPull: async () => undefined },
    messenger: { say: async (_place, [first]) => void notices.push(first[0] + first[1].bold) },
  };
  return { ...createCodingActivities(dependencies), ...createBacklogActivities(dependencies) };
}

async function add(repository: string, ...titles: string[]) {
  const facts = {
    notes: '',
    category: 'general',
    priority: 3,
    effort: 'small',
    files: [],
  } as const;
  const createdAt = await clock();
  for (const title of titles)
    await store.backlog.items.add({ ...facts, title, repository, createdAt });
}

async function begin(settings: object) {
  [activities, notices] = [activitiesFor(settings), []];
  await temporal.client.workflow.start('backlogKeeper', {
    taskQueue: 'rookery',
    workflowId: 'backlog',
  });
}

const atRest = () =>
  eventually('every run and errand to end', async () => {
    const { rows } = await sql.query(
      'SELECT FROM backlog_runs WHERE NOT settled UNION ALL SELECT FROM backlog_events WHERE owed',
    );
    return rows.length === 0;
  });

async function until(time: DateTime) {
  await temporal.sleep(time.toMillis() - (await clock()));
  await atRest();
}

const skip = async (hours: number) => until(DateTime.fromMillis((await clock()) + hours * HOUR));

async function charge(task: number, tokens: number, at: number) {
  await sql.query(`INSERT INTO token_ledger (task, model, charged, at) VALUES ($1, 'm', $2, $3)`, [
    task,
    tokens,
    new Date(at),
  ]);
}

/** Another job's task, which has no allowance. */
async function spendElsewhere(tokens: number, at: number) {
  const key = `chat-${at}`;
  const facts = {
    text: '',
    requester: { name: 'Rita' },
    repository: { name: 'api' },
    createdAt: at,
  };
  await charge(
    (await store.codingTasks.submit({ key, threadKey: key, facts })).task.number,
    tokens,
    at,
  );
}

const numbered = (count: number) =>
  Array.from({ length: count }, (_, index) => `Item ${index + 1}`);
const spent = () => store.tokenLedger.spentThisWeek();

// These come before any time is skipped, since a model call is dated by the database's clock.
describe('ten items at once', () => {
  const usage = { input: 9000, output: 1000, cacheRead: 0, cacheWrite: 0 };
  let highest: number, gate: PromiseWithResolvers<void>;

  /** Each agent calls the model until it is refused. */
  beforeEach(() => {
    [highest, gate] = [0, Promise.withResolvers()];
    const respond = async () => ((highest = Math.max(await spent(), highest)), { usage });
    const budget = { taskTokens: 3_000_000, weeklyTokens: 1_000_000 };
    const model = new MeteredModel({ respond }, store.tokenLedger, { model: 'm', budget });
    agent = async ({ number }) => {
      await gate.promise;
      for (let call = 0; call < 100; call++) {
        const result = await model.respond(number, { system: '', messages: [], maxTokens: 9985 });
        if ('overBudget' in result) return { ending: 'over-budget', note: result.overBudget };
      }
    };
  });
  const running = (count: number) =>
    eventually(`${count} to run`, async () => (await itemsIn('in-progress')).length === count);

  test('all start, and stop at the ceiling on the model call, though chat has used their shares', async () => {
    await add('api', ...numbered(10));
    await begin({ work: 'always', concurrency: 10, taskTokens: 70_000 });
    await running(10);
    await spendElsewhere(400_000, Date.now());
    gate.resolve();
    await running(0);

    expect([highest, await spent()]).toEqual([700_000, 700_000]);
    const timelines = await Promise.all(
      (await itemsIn('pending')).map(({ number }) => store.backlog.events.timeline(number)),
    );
    expect(timelines).toHaveLength(10);
    expect(timelines.flat().map(({ type }) => type)).toContain('paused');
    await eventually('the notice', () =>
      notices.includes('Backlog in api: Work waits for the budget.'),
    );
  });

  test('start only as far as their shares fit under both ceilings, however many turns race', async () => {
    await add('api', ...numbered(5));
    await add('web', ...numbered(5));
    await begin({
      work: 'always',
      concurrency: 10,
      retries: 0,
      repositories: { web: { ceiling: 20 } },
    });
    await Promise.all(Array.from({ length: 5 }, takeTurn));
    const started = (await itemsIn('in-progress')).map(({ repository }) => repository);
    expect(started.sort().join()).toBe('api,api,api,api,api,web,web');
    gate.resolve();
    await running(0);
    expect(await itemsIn('failed')).toHaveLength(7);
    expect([highest, await spent()]).toEqual([700_000, 700_000]);
  });

  test('start nothing while the use is unknown', async () => {
    await add('api', ...numbered(10));
    agent = async () => undefined;
    await sql.query('ALTER TABLE token_ledger RENAME TO hidden');
    try {
      await begin({ work: 'always' });
      expect(await takeTurn()).toMatchObject({ runs: [], restMs: 60_000 });
    } finally {
      await sql.query('ALTER TABLE hidden RENAME TO token_ledger');
    }
    activities = activitiesFor({ work: 'manual' });
  });
});

test('a reply that reports no usage stays charged at its worst case', async () => {
  await add('api', 'Item');
  const respond = async () => ({ usage: { input: 0, output: 0, cacheRead: 0, cacheWrite: 0 } });
  const budget = { taskTokens: 3_000_000, weeklyTokens: 1_000_000 };
  const model = new MeteredModel({ respond }, store.tokenLedger, { model: 'm', budget });
  agent = async ({ number }) =>
    void (await model.respond(number, { system: '', messages: [], maxTokens: 9985 }));
  await begin({ work: 'always' });
  await eventually('the item', async () => (await itemsIn('in-review')).length);
  expect(await spent()).toBe(10_000);
});

test('an item that always fails is tried three times with its feedback, then parked, and the next one runs', async () => {
  const texts: string[] = [];
  agent = async ({ text }) => {
    texts.push(text);
    return text.startsWith('Hopeless')
      ? { ending: 'agent-failed', note: `Fault ${texts.length}` }
      : undefined;
  };
  await add('api', 'Hopeless', 'Next');
  await begin({ work: 'always' });
  await eventually('both notices', () => notices.length === 2);

  expect(texts).toEqual([
    'Hopeless',
    expect.stringMatching(/^Hopeless.*Fault 1/s),
    expect.stringMatching(/^Hopeless.*Fault 2/s),
    'Next',
  ]);
  expect(await itemsIn('failed')).toMatchObject([{ title: 'Hopeless', retries: 2 }]);
  expect(await itemsIn('in-review')).toMatchObject([{ title: 'Next' }]);
  expect(notices.map((text) => text.split(': ')[1]).sort()).toEqual([
    'Failed, and parked.',
    'Ready for review.',
  ]);
});

test('a week of nights, with a clock change, stays inside the window and the budget', async () => {
  // A workflow that outlived an earlier test's rows would retry all through the months skipped here.
  await stopTemporal();
  await startTemporal();

  // The Sunday on which the clocks next go back, at least ten days from now.
  let change = DateTime.fromMillis(await clock(), { zone })
    .plus({ days: 10 })
    .startOf('day');
  while (change.offset <= change.plus({ days: 1 }).offset) change = change.plus({ days: 1 });
  const on = (days: number, hour: number, minute = 0) =>
    change.plus({ days }).set({ hour, minute });
  await until(on(-3, 12, 20));

  const starts: string[] = [];
  const label = (time: number) => DateTime.fromMillis(time, { zone }).toFormat('ccc HH:mm ZZ');
  agent = async ({ number, createdAt, text }) => {
    starts.push(`${label(createdAt)} ${text}`);
    await charge(number, 100_000, createdAt);
  };
  // Of 700,000, this leaves room for five until it drops out, during Tuesday's window.
  await spendElsewhere(200_000, on(-5, 22, 30).toMillis() + HOUR);
  await add('api', 'A');
  const window = { days: ['mon', 'tue', 'thu', 'sat', 'sun'], start: '22:00', end: '06:00' };
  await begin({ window, repositories: { api: { scan: 'daily' }, web: { work: 'manual' } } });
  await add('web', 'Never');

  const arrivals: [DateTime, ...string[]][] = [
    [on(-2, 12), 'B'], // Friday has no window.
    [on(0, 5, 30), 'C'], // Saturday's is nine hours long.
    [on(0, 6, 30), 'D'],
    [on(1, 12), 'E', 'F', 'G', 'H'],
    [on(4, 12)],
  ];
  for (const [time, ...titles] of arrivals) {
    await until(time);
    await add('api', ...titles);
    await keeper().signal('wake');
  }

  expect(starts).toEqual([
    'Thu 22:00 +01:00 A',
    'Sat 22:00 +01:00 B',
    'Sun 05:30 +00:00 C',
    'Sun 22:00 +00:00 D',
    'Mon 22:00 +00:00 E',
    'Tue 23:00 +00:00 F',
    'Tue 23:00 +00:00 G',
  ]);
  expect((await itemsIn('pending')).map(({ title }) => title).sort()).toEqual(['H', 'Never']);
  expect(notices).toContain('Backlog in api: Work waits for the budget.');
  const scans = (await store.backlog.runs.scans(undefined, 20)).toReversed();
  expect(scans.map(({ startedAt }) => label(startedAt).slice(0, 9))).toEqual([
    'Thu 12:20',
    'Fri 12:20',
    'Sat 12:20',
    'Sun 11:20',
    'Mon 11:20',
    'Tue 23:00', // A scan waits for the budget too.
  ]);
});

test('a revoked key holds the repository back, is told once, and costs no retry', async () => {
  const tried: string[] = [];
  agent = async ({ text }) => {
    tried.push(text);
    throw ApplicationFailure.create({ message: 'Check ANTHROPIC_API_KEY.', type: 'operator' });
  };
  await add('api', 'A', 'B');
  await begin({ work: 'always', retries: 0 });
  await eventually('the notice', () => notices.length);
  await skip(0.9);
  expect(tried).toEqual(['A']);
  await skip(0.2);
  expect(tried).toEqual(['A', 'B']);
  expect(await itemsIn('pending')).toMatchObject([{ retries: 0 }, { retries: 0 }]);
  expect(notices).toEqual([expect.stringContaining('Work is held back by a fault')]);

  agent = async () => undefined;
  await skip(2);
  expect(await itemsIn('in-review')).toHaveLength(2);
});

test('a set-up that fails blocks an item, but a request that the model cannot take is its own failure', async () => {
  const refuse = () => Promise.reject(ApplicationFailure.nonRetryable('No.', 'permanent'));
  agent = refuse;
  setUp = ({ text }) => (text === 'Blocked' ? refuse() : undefined);
  await add('api', 'Too long', 'Blocked');
  await begin({ work: 'always', retries: 0 });
  await eventually('both notices', () => notices.length === 2);
  expect(await itemsIn('failed')).toMatchObject([{ title: 'Too long' }]);
  expect(await itemsIn('pending')).toMatchObject([{ title: 'Blocked', blocks: 1 }]);
});

test('the keeper continues as new without losing a signal, and the burst gives one scan', async () => {
  await begin({ scan: 'push', pushQuiet: '1h' });
  const { runId } = await keeper().describe();
  const { takeBacklogTurn } = activities;
  let sent = 0;
  const push = () =>
    keeper().signal('forge', {
      ...{ type: 'forge', key: `push-${++sent}`, repo: 'co/api', branch: 'main' },
      change: { kind: 'push', isDefaultBranch: true },
    });
  // One comes during every turn, and so during a run's last.
  activities.takeBacklogTurn = async (news) => (
    sent < 110 && (await push()),
    takeBacklogTurn(news)
  );
  await push();
  const taken = async () =>
    (await sql.query(`SELECT FROM backlog_events WHERE type = 'pushed'`)).rowCount;
  await eventually('every push', async () => (await taken()) === 110);
  expect((await keeper().describe()).runId).not.toBe(runId);

  expect(await store.backlog.runs.scans(undefined, 9)).toEqual([]);
  await skip(3);
  expect(await store.backlog.runs.scans(undefined, 9)).toMatchObject([
    { scan: { trigger: 'push' } },
  ]);
});

// These come last, since the server may skip no more time once a workflow has been cut short.
test('a pull request that a dismissal overtakes is no trouble', async () => {
  agent = async () => undefined;
  await begin({ work: 'always', pullRequest: 'auto' });
  activities.presentChange = async () => {
    const [item] = await itemsIn('in-review');
    await store.backlog.items.save({ ...item, state: 'dismissed' });
    throw ApplicationFailure.nonRetryable('The branch is gone.', 'permanent');
  };
  await add('api', 'Unwanted');
  await keeper().signal('wake');
  await eventually('the dismissal', async () => (await itemsIn('dismissed')).length);
  await atRest();
  expect(notices).toEqual([expect.stringContaining('Ready for review')]);
});

test('an attempt that outlives the backlog’s settings ends, and pushes nothing', async () => {
  const { promise, resolve } = Promise.withResolvers<number>();
  agent = async ({ number }) => {
    activities = { ...activities, readObjection: undefined, ...BACKLOG_OFF };
    resolve(number);
  };
  await add('api', 'Late');
  await begin({ work: 'always' });
  const number = await promise;
  const run = temporal.client.workflow.getHandle(`coding-${number}`);
  await eventually('its end', async () => (await run.describe()).status.name === 'COMPLETED');
  const { pushed, note } = await store.codingTasks.get(number);
  expect([pushed, note]).toEqual([undefined, expect.stringContaining('switched off')]);
  await sql.query('UPDATE backlog_runs SET settled = true');
});

test('a terminated attempt gives back its share and its place within ten minutes', async () => {
  const [working, gate] = [Promise.withResolvers<number>(), Promise.withResolvers<null>()];
  agent = async ({ number, text }) => {
    if (text !== 'Doomed') return;
    working.resolve(number);
    await gate.promise;
  };
  await add('api', 'Doomed', 'Next');
  await begin({ work: 'always' });
  const run = temporal.client.workflow.getHandle(`coding-${await working.promise}`);
  expect(await takeTurn()).toMatchObject({ runs: [{ workflowId: run.workflowId }] });
  await run.terminate();
  gate.resolve(null);

  const intervals = import.meta.jest.spyOn(globalThis, 'setInterval');
  const settings = { TEMPORAL_ADDRESS: temporal.address, TEMPORAL_NAMESPACE: 'default' };
  clearInterval(keepWakingBacklog({ settings, keyring, logger }));
  const [tick, everyMs] = intervals.mock.calls[0]!;
  intervals.mockRestore();
  expect(everyMs).toBe(10 * 60_000);
  tick();

  await eventually('the next item', async () => (await itemsIn('in-review')).length);
  expect(await itemsIn('failed')).toMatchObject([{ title: 'Doomed' }]);
  expect((await store.tokenLedger.usage(await clock())).reserved).toBe(0);
});
