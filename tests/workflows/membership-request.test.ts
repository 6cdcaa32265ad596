// Real: the workflow bundle, the state machine and Temporal's time-skipping server.
// The activities are stand-ins, so that weeks pass in moments.
import { findTemporalBinary } from '@rookery/cli/stack';
import { advance, statusOf } from '@rookery/rules';
import { createDataConverter, Keyring } from '@rookery/runtime';
import { ApplicationFailure } from '@temporalio/common';
import { TestWorkflowEnvironment } from '@temporalio/testing';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { distDir, TEST_KEY, toolEnvironment } from '../support/build';

const DAY = 86_400_000;
const dataConverter = createDataConverter(new Keyring([TEST_KEY]));
const taskQueue = 'membership';
let temporal: TestWorkflowEnvironment;
let worker: Worker;
let working: Promise<void>;
/** Those of the current run. The runs share a worker, which takes longer to make than they do. */
let standIns;

beforeAll(async () => {
  Runtime.install({ logger: new DefaultLogger('ERROR', () => undefined) });
  const path = await findTemporalBinary('test-server', { environment: toolEnvironment });
  temporal = await TestWorkflowEnvironment.createTimeSkipping({
    server: { executable: { type: 'existing-path', path } },
    client: { dataConverter },
  });
  await temporal.connection.operatorService.addSearchAttributes({
    namespace: 'default',
    searchAttributes: { RookeryState: 2 },
  });
  const names = ['announce', 'takeStep', 'judgeClick', 'applyChange', 'endAccess'];
  worker = await Worker.create({
    connection: temporal.nativeConnection,
    taskQueue,
    dataConverter,
    workflowBundle: { codePath: join(distDir, 'workflows.js') },
    activities: {
      showCard: async () => undefined,
      ...Object.fromEntries(names.map((name) => [name, (...args) => standIns[name](...args)])),
    },
  });
  working = worker.run();
});
afterAll(async () => {
  worker?.shutdown();
  await working;
  await temporal?.teardown();
});

/** Runs one request to its end. Returns what happened, each with the day on which it did. */
async function run({ facts = {}, schedule = {}, clicks = [], fail = () => undefined }) {
  const start = await temporal.currentTimeMs();
  const today = async () => Math.round(((await temporal.currentTimeMs()) - start) / DAY);
  const happened: string[] = [];
  let request = { state: 'pending', approvals: [], quorum: 1, change: 'add', version: 0, ...facts };
  const take = async (step) => {
    const next = advance(request, step);
    if (next) {
      request = { ...request, problem: undefined, ...next, version: request.version + 1 };
      happened.push(`${await today()} ${step.type}`);
    }
    return statusOf(request);
  };
  standIns = {
    announce: async (_, { type }) => void happened.push(`${await today()} told: ${type}`),
    takeStep: (_number, _name, step) => take(step),
    judgeClick: async ({ choice, sender }) => ({
      status: await take({ type: choice.verb, by: sender }),
    }),
    applyChange: async () =>
      fail() ?? take({ type: 'apply', changed: true, at: await temporal.currentTimeMs() }),
    endAccess: () => take({ type: 'end' }),
  };
  const at = (days: number) => start + days * DAY;
  const { remindOn = [], escalateOn, expireOn = 7 } = schedule;
  const input = {
    number: 1,
    status: statusOf(request),
    schedule: {
      remindAt: remindOn.map(at),
      escalateAt: escalateOn && at(escalateOn),
      expireAt: at(expireOn),
      warnBeforeEndMs: DAY,
    },
    clicks: clicks.map(([verb, day]) => ({ at: at(day), choice: { verb }, sender: { id: 'ada' } })),
  };
  const result = await temporal.client.workflow.execute('membershipRequest', {
    taskQueue,
    workflowId: randomUUID(),
    args: [input],
  });
  return { result, happened };
}

test('with no decision: reminders, escalation, then expiry after a week', async () => {
  expect(await run({ schedule: { remindOn: [1, 3], escalateOn: 2 } })).toEqual({
    result: 'expired',
    happened: [
      '1 told: reminder',
      '2 escalate',
      '2 told: escalation',
      '3 told: reminder',
      '7 expire',
      '7 told: outcome',
    ],
  });
});

test('two weeks of access are warned of a day before they end', async () => {
  const { happened } = await run({
    facts: { limit: { forMs: 14 * DAY } },
    clicks: [['approve', 0]],
  });
  expect(happened).toEqual([
    '0 approve',
    '0 apply',
    '0 told: granted',
    '13 told: ending',
    '14 end',
    '14 told: outcome',
  ]);
});

test('after an outage, a click made before the deadline counts and one made after it does not', async () => {
  const schedule = { remindOn: [-5, -4], expireOn: -2 };
  expect((await run({ schedule, clicks: [['approve', -3]] })).happened).toEqual([
    '0 approve',
    '0 apply',
    '0 told: outcome',
  ]);
  expect((await run({ schedule, clicks: [['approve', -1]] })).result).toBe('expired');
});

test('a blocked change that nobody retries fails after 30 days, and the requester is told', async () => {
  const fail = () => Promise.reject(ApplicationFailure.nonRetryable('No permission', 'operator'));
  const { result, happened } = await run({ clicks: [['approve', 0]], fail });
  expect(result).toBe('failed');
  expect(happened.slice(-2)).toEqual(['30 fail', '30 told: outcome']);
});
