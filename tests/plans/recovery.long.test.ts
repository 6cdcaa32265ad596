import { eventually } from '@rookery/cli/stack';
import { cast, planScript, startSimulator, tick, tool } from '@rookery/simulator';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { runCli, toolEnvironment } from '../support/build';
import { codingPolicy, quickChecks } from '../support/coding';
import { Conversation } from '../support/conversation';
import { Checkout, gateAt, PLAN, planOf, scriptTask, useScratch } from '../support/plans';
import { useSystem } from '../support/system';
import { Terminal } from '../support/terminal';

import.meta.jest.setTimeout(400_000);
const scratch = useScratch();
const system = useSystem({
  policy: codingPolicy({ api: { ...quickChecks, files: { [PLAN]: planOf('First', 'Second') } } }),
});

async function work({ root }: Checkout, flags = ['--data-dir', system.dataDir], env = {}) {
  const args = ['work', '--test', 'true', '--json', ...flags];
  const { status, stdout, stderr } = await runCli(args, {
    cwd: root,
    env: { ...toolEnvironment, ...env },
  });
  if (!stdout) throw new Error(stderr);
  return { status, ...JSON.parse(stdout) };
}

test('a stack that "work" started outlives the terminal, finishes the run, and then stops', async () => {
  // A second simulator stands for the real API: the stack's own is not told of it.
  const vendor = await startSimulator();
  const settings = Object.entries(vendor.environment.anthropic).map((pair) => pair.join('='));
  const checkout = Checkout.create(join(scratch, 'alone'), {
    [PLAN]: planOf('Alone', 'Unwatched'),
    '.gitignore': '.env\n',
    '.env': [...settings, 'DATABASE_URL=file:./shop.db'].join('\n'),
    'src/shop.js': '',
    'rookery.yaml': 'coding: { sandbox: none }',
  });
  const dataDir = join(scratch, 'data');
  const gate = gateAt(join(scratch, 'alone-gate'));
  scriptTask(vendor, 'Alone', { first: [gate.call] });
  scriptTask(vendor, 'Unwatched');
  const isRunning = () => readdirSync(dataDir).some((name) => name.endsWith('.lock'));

  const args = ['work', '--test', 'true', '--data-dir', dataDir];
  const terminal = new Terminal(args, join(checkout.root, 'src'));
  try {
    await terminal.shows('… implement');
  } finally {
    terminal.close();
    gate.open();
    await eventually('the stack to stop', () => !isRunning(), 180_000).finally(vendor.close);
  }
  expect(checkout.subjects).toEqual(['feat: Unwatched', 'feat: Alone', 'Start']);
  expect(await work(checkout, ['--attach'])).toMatchObject({ status: 0, reason: 'all-done' });
  expect(isRunning()).toBe(false);
});

test('Ctrl+C in the countdown starts nothing, and "d" leaves a run going', async () => {
  const checkout = Checkout.create(join(scratch, 'keys'), { [PLAN]: planOf('Keys') });
  const gate = gateAt(join(scratch, 'keys-gate'));
  scriptTask(system.sim, 'Keys', { first: [gate.call] });
  const args = ['work', '--data-dir', system.dataDir];
  async function press(key: string, at: string, ...signs: string[]) {
    const terminal = new Terminal(args, checkout.root);
    try {
      await terminal.shows(at);
      terminal.press(key);
      await terminal.shows(...signs);
    } finally {
      terminal.close();
    }
  }

  await press('C-c', 'Starting in', 'No tests will run', 'Called off', 'exit 1');
  expect(checkout.status).toBe('## main');
  await press('d', '… implement', 'attaches to it again', 'exit 0');
  gate.open();
  expect(await work(checkout, ['--attach'])).toMatchObject({
    reason: 'all-done',
    iterations: [{ notices: ['No test command is set, so no tests ran.'] }],
  });
});

test('a worker that is killed in a task loses nothing, and repeats nothing', async () => {
  const checkout = Checkout.create(join(scratch, 'killed'), {
    '.gitignore': '.rookery/\nCOMMIT.md\n',
    [PLAN]: planOf('Killed'),
  });
  const gate = gateAt(join(scratch, 'killed-gate'));
  const tools = [
    tool.shell('echo once >> done.txt'),
    tick(PLAN, 'Killed holds'),
    tool.write('COMMIT.md', 'Survive (TASK-001)'),
  ];
  system.sim.anthropic.script(
    planScript('Killed', { implement: [{ tools }, { tools: [gate.call] }] }),
  );
  const ended = work(checkout);
  await gate.reached();
  await system.stack.worker.kill();
  gate.open();
  await system.stack.worker.start();

  expect(await ended).toMatchObject({ status: 0, reason: 'all-done' });
  expect(checkout.git('show', '--name-only', '--format=%s')).toBe('Survive (TASK-001)\n\ndone.txt');
  expect(checkout.read('done.txt')).toBe('once\n');
  expect(checkout.read('.rookery/plan_1_completed.md')).toContain('[x]');
});

test('an edit that is made meanwhile to the same file stops the run, and both are kept', async () => {
  const checkout = Checkout.create(join(scratch, 'edited'), { [PLAN]: planOf('Clash') });
  const gate = gateAt(join(scratch, 'edited-gate'));
  scriptTask(system.sim, 'Clash', { first: [gate.call] });
  const ended = work(checkout);
  await gate.reached();
  checkout.write({ 'done.txt': 'mine\n' });
  gate.open();

  const { note, iterations } = await ended;
  expect(note).toContain('The task changes done.txt, which has changes of your own');
  expect([checkout.read('done.txt'), checkout.read(PLAN)]).toEqual(['mine\n', planOf('Clash')]);
  const patch = await runCli(['patch', String(iterations[0].task), '--data-dir', system.dataDir]);
  expect(patch.stdout.match(/^\+.*/gm)).toEqual(['+++ b/done.txt', '+Clash']);
});

test('an agent that only ticks meets the checks too, and one that is blocked lets the next task run', async () => {
  const checkout = Checkout.create(join(scratch, 'idle'), { [PLAN]: planOf('Idle', 'After') });
  const { anthropic } = system.sim;
  anthropic.script(planScript('Idle', { implement: [{ tools: [tick(PLAN, 'Idle holds')] }] }));
  const flags = ['--data-dir', system.dataDir];
  expect(await work(checkout, [...flags, '--test', 'false'])).toMatchObject({
    reason: 'task-failed',
  });

  const deleting = tool.replace(PLAN, '- [ ] Idle holds\n', '');
  const blocking = tool.replace(PLAN, '[ ] Idle holds', '[x] ⚠️ BLOCKED: Idle holds — no key');
  anthropic.script(
    planScript('Idle', { implement: [{ tools: [deleting] }], finish: [{ tools: [blocking] }] }),
  );
  scriptTask(system.sim, 'After');
  expect(await work(checkout)).toMatchObject({
    status: 0,
    reason: 'only-blocked',
    iterations: [
      { status: 'blocked', notices: [expect.stringContaining('more of')] },
      { status: 'complete' },
    ],
  });
  expect(checkout.read(PLAN)).toContain('- [ ] BLOCKED: Idle holds — no key\n');
});

test('a clone on another machine, with a worker of its own, shares the memory', async () => {
  const here = Checkout.create(join(scratch, 'here'), { [PLAN]: planOf('Here', 'There') });
  scriptTask(system.sim, 'Here', { first: [tool.write('.rookery/MEMORY.md', 'Dates are UTC.\n')] });
  scriptTask(system.sim, 'There');
  expect(await work(here, ['--data-dir', system.dataDir, '--count', '1'])).toMatchObject({
    reason: 'count-reached',
  });

  const there = new Checkout(join(scratch, 'there'));
  here.git('clone', '--quiet', here.root, there.root);
  expect(existsSync(join(there.root, '.rookery/MEMORY.md'))).toBe(false);
  const machine = join(scratch, 'machine');
  const env = { ...system.stack.environment, ROOKERY_WORK_DIR: join(machine, 'work') };
  expect(await work(there, ['--data-dir', machine], env)).toMatchObject({ reason: 'all-done' });
  expect(readdirSync(join(machine, 'work/mirrors'))).toHaveLength(1);
  expect(there.read('.rookery/MEMORY.md')).toMatch(/^Dates are UTC.\n\nLast run: .*There/);
});

test('from chat: "stop" ends a run, and the next adds to its pull request', async () => {
  const gate = gateAt(join(scratch, 'chat-gate'));
  scriptTask(system.sim, 'First');
  scriptTask(system.sim, 'Second', { first: [gate.call] });
  const [one, two] = [1, 2].map(() => new Conversation(system, cast.teams.engineering, 'teams'));
  await one.say('work on the plans in api');
  await gate.reached();
  await two.say('run the plans');
  await two.told('is already at work in api');
  await one.say('stop');
  await one.told(/Stopped at once[^]*1 commit[^]*Pull request #1/);

  gate.open();
  await two.say('run the plans');
  await two.told(/No task is left[^]*Pull request #1/);
  const { github } = system.sim;
  expect(github.pulls('api')).toMatchObject([{ comments: [{}] }]);
  const [{ head }] = github.pulls('api');
  expect(github.readFile('api', head, 'done.txt')).toBe('First\nSecond\n');
  expect(github.readFile('api', head, '.rookery/plan_1_completed.md')).not.toContain('[ ]');
});
