import { eventually } from '@rookery/cli/stack';
import { samples, tool } from '@rookery/simulator';
import { runCli } from '../support/build';
import { coding, codingPolicy, quickChecks, simply } from '../support/coding';
import { checksInDaytona, useDaytona } from '../support/daytona';
import { useSystem } from '../support/system';
import { PATH } from './agents/agents-system';

const { daytona, faults, gate, live, sandboxesOf, close } = await useDaytona();
const system = useSystem({
  policy: codingPolicy(
    {
      api: {},
      web: checksInDaytona,
      odd: { ...quickChecks, machine: { snapshot: 'absent' } },
      near: { ...quickChecks, sandbox: 'none' },
    },
    { sandbox: 'daytona' },
  ),
  ownSettings: { ...daytona.settings, PATH },
});
afterAll(close);
const { start } = coding(system);
const write = tool.write('src/helper.js', 'export const helper = 1;\n');

test('the sample bug fix is made and checked in Daytona', async () => {
  const task = await start(samples.node.scripts.bugFix);
  expect(await task.ending()).toContain('Success');
  expect(task.pulls).toHaveLength(1);
  expect(sandboxesOf(await task.number()).length).toBeGreaterThan(2);
  expect(live()).toEqual([]);
});

test('a stopped sandbox is started again, and a lost one is rebuilt from the checkpoint', async () => {
  const [stopping, losing] = [gate('stopping'), gate('losing')];
  const notePlace = tool.shell('cat node_modules/installed >> src/places.js');
  // The scripted model makes an interrupted call again.
  const once = 'echo once >> src/places.js';
  const calls = [notePlace, stopping.after(once), notePlace, losing.after(once), notePlace];
  const task = await start({
    ...simply('web'),
    steps: { implement: [...calls.map((call) => ({ tools: [call] })), { text: 'Done.' }] },
  });
  await stopping.reached();
  const [first] = sandboxesOf(await task.number());
  daytona.stop(first.id);
  stopping.open();
  await losing.reached();
  daytona.destroy(first.id);
  losing.open();

  expect(await task.ending()).toContain('Success');
  const all = sandboxesOf(await task.number());
  expect(all.map(({ state }) => state)).toEqual(['destroyed', 'destroyed', 'destroyed']);
  expect(system.sim.github.readFile('web', task.pulls[0].head, 'src/places.js')).toBe(
    `${first.id}\nonce\n${first.id}\nonce\n${all[1].id}\n`,
  );
  expect(task.sentToModel.match(/Interrupted/g)).toHaveLength(2);
});

test('a repository with another sandbox rents none', async () => {
  const task = await start(simply('near', write));
  expect(await task.ending()).toContain('Success');
  expect(sandboxesOf(await task.number())).toEqual([]);
});

test.each(['claude', 'opencode'])('--agent %s is refused', async (agent) => {
  const args = ['task', 'rename the helper', '--repo', 'web', '--agent', agent];
  expect(await runCli(args, { env: system.stack.environment })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not in the sandbox daytona'),
  });
});

test('a task that is stopped in a command leaves no sandbox', async () => {
  const working = gate('stopped');
  const task = await start(simply('web', tool.shell(working.command)));
  await working.reached();
  expect(live()).toHaveLength(1);
  await task.say('stop');
  expect(await task.ending()).toContain('Cancelled');
  expect(live()).toEqual([]);
});

test("a killed worker's sandbox is removed with its task", async () => {
  const working = gate('killed');
  const task = await start(simply('web', working.after('echo once >> log.txt')));
  await working.reached();
  await system.stack.worker.kill();
  working.open();
  await system.stack.worker.start();

  expect(await task.ending()).toContain('Success');
  expect(task.pulls).toHaveLength(1);
  expect(system.sim.github.readFile('web', task.pulls[0].head, 'log.txt')).toBe('once\n');
  expect(live()).toEqual([]);
});

test("sandboxes that could not be removed are swept up later, and another installation's is spared", async () => {
  const fault = { kind: 'error', status: 503 } as const;
  const outage = faults.add({ operation: 'daytona.delete', times: Infinity, fault });
  const task = await start(simply('web', write));
  expect(await task.ending()).toContain('Success');
  expect(live()).toHaveLength(2);

  const [foreign, own] = live();
  foreign.labels['rookery-task'] = `${await task.number()}-elsewhere`;
  outage.remove();
  await system.stack.worker.kill();
  await system.stack.worker.start();
  await eventually('the sweep', () => own.state === 'destroyed');
  expect(live()).toEqual([foreign]);
  daytona.destroy(foreign.id);
});

test('an unknown snapshot fails the set-up, and names the setting', async () => {
  const task = await start(simply('odd', write));
  expect(await task.ending()).toContain('machine.snapshot');
  expect(live()).toEqual([]);
});
