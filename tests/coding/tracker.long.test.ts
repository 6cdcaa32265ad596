import { examine } from '@rookery/cli/doctor';
import { eventually } from '@rookery/cli/stack';
import { planeOperations, startSimulator, tool } from '@rookery/simulator';
import { readdirSync } from 'node:fs';
import { distDir } from '../support/build';
import { coding, codingPolicy, quickChecks, simply, type Task } from '../support/coding';
import { logLoadedPackages } from '../support/loaded-packages';
import { useSystem } from '../support/system';

// Its address is a setting of the stack, so it starts first.
const outside = await startSimulator();
const { plane, faults } = outside;
const system = useSystem({
  policy: codingPolicy({ api: quickChecks }, { tracker: plane.project }),
  ownSettings: { ...plane.settings, ...logLoadedPackages },
});
afterEach(() => faults.clear());
afterAll(() => outside.close());

const { start } = coding(system);
const change = simply('api', tool.write('src/helper.js', 'export const helper = 1;\n'));
const itemsOf = ({ marker }: Task) => plane.items().filter(({ title }) => title.includes(marker));

test('repeated deliveries, rate limits and lost answers leave one item, with its pull request', async () => {
  const struck = [
    system.sim.faults.add({
      operation: 'webhook.slack.event',
      fault: { kind: 'repeat', newId: true },
    }),
    faults.add({ operation: 'plane.createItem', fault: { kind: 'lost-answer' } }),
    faults.add({
      operation: 'plane.listStates',
      fault: { kind: 'rate-limit', retryAfterSeconds: 1 },
    }),
    faults.add({ operation: 'plane.addLink', fault: { kind: 'lost-answer', status: 502 } }),
  ];
  const model = system.sim.faults.add({
    operation: 'anthropic.messages',
    when: ({ request }) => 'tools' in request.body,
    fault: { kind: 'hold', at: 'before' },
  });
  const checks = system.sim.faults.add({
    operation: 'github.listCheckRuns',
    times: Infinity,
    fault: { kind: 'hold', at: 'before' },
  });
  const task = await start(change);
  for (const [state, hold] of [
    ['Doing', model],
    ['Peer review', checks],
  ] as const) {
    await eventually(state, () => itemsOf(task)[0]?.state === state);
    hold.remove();
  }

  expect(await task.ending()).toContain('Success');
  expect(struck.map(({ hits }) => hits)).toEqual([1, 1, 1, 1]);
  expect(itemsOf(task)).toMatchObject([
    {
      title: `${change.task} ${task.marker}`,
      text: expect.stringContaining(`task #${await task.number()} in api, for Rita`),
      history: ['Ideas', 'Doing', 'Peer review', 'Shipped'],
      links: task.pulls.map(({ url }) => url),
    },
  ]);
  await system.keepHistory('task-tracked', `coding-${await task.number()}`);
});

test('a task ends while the tracker is down, and its item follows later', async () => {
  const fault = { kind: 'rate-limit', retryAfterSeconds: 1 } as const;
  const outage = faults.add({ operation: planeOperations, times: Infinity, fault });
  const task = await start(simply('api', tool.shell('sleep 600')));
  await Promise.all([outage.reached, task.number()]);
  await task.say('stop');
  await task.told(/Task #\d+: Cancelled/);
  expect(itemsOf(task)).toEqual([]);

  outage.remove();
  await task.ending();
  expect(itemsOf(task)).toMatchObject([{ state: 'Abandoned', links: [] }]);
});

test('a tracker that refuses its key does not fail the task, and is named by the log and by doctor', async () => {
  const doctor = async () =>
    (await examine(system.stack.environment)).find(({ name }) => name === 'Plane');
  expect(await doctor()).toMatchObject({
    state: 'up',
    detail: expect.stringContaining('done is "Shipped"'),
  });

  faults.add({
    operation: planeOperations,
    times: Infinity,
    fault: { kind: 'error', status: 401 },
  });
  const task = await start(change);
  expect(await task.ending()).toContain('Success');
  expect([task.pulls.length, itemsOf(task)]).toEqual([1, []]);
  expect(await doctor()).toMatchObject({
    state: 'down',
    detail: expect.stringContaining('PLANE_API_KEY'),
  });
  expect(await system.logs()).toContain('Plane refuses PLANE_API_KEY');
  expect(await system.logs()).not.toContain(plane.settings.PLANE_API_KEY);
});

test("Daytona's SDK is not loaded where no repository uses it", async () => {
  expect(await system.logs()).toContain('Loading @temporalio/worker');
  expect(await system.logs()).not.toContain('Loading @daytona');
});

test('the code that runs agent programs is not loaded for the built-in agent', async () => {
  const chunk = readdirSync(distDir).find((name) => /^cli-program-toolbox-.*\.js$/.test(name));
  expect(chunk).toBeDefined();
  expect(await system.logs()).toContain('Loading ./cli-');
  expect(await system.logs()).not.toContain(`Loading ./${chunk}`);
});
