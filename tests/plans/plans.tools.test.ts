import { cast, planScript, tick, tool } from '@rookery/simulator';
import { existsSync, globSync } from 'node:fs';
import { join } from 'node:path';
import { runCli } from '../support/build';
import { codingPolicy, quickChecks } from '../support/coding';
import { Conversation } from '../support/conversation';
import { Checkout, gateAt, PLAN, planOf, scriptTask, useScratch } from '../support/plans';
import { useSystem } from '../support/system';
import { Terminal } from '../support/terminal';

import.meta.jest.setTimeout(400_000);
const scratch = useScratch();
const confined = join(scratch, 'confined');
const system = useSystem({
  policy(sim) {
    const files = { [PLAN]: planOf('Chat one', 'Chat two', 'Chat three') };
    const policy = codingPolicy({ api: { ...quickChecks, files } })(sim);
    const test = '! grep -rqs wrong src';
    policy.coding.repositories.push({ name: 'own', remote: confined, test, sandbox: 'bubblewrap' });
    return { ...policy, admins: [cast.people.ada.email] };
  },
});
const work = () => ['work', '--data-dir', system.dataDir];

test('from chat: signals outlast each continue-as-new, and the run ends in one pull request', async () => {
  const [first, second] = ['one', 'two'].map((name) => gateAt(join(scratch, name)));
  scriptTask(system.sim, 'Chat one', { first: [first.call] });
  scriptTask(system.sim, 'Chat two', { first: [second.call] });
  const thread = new Conversation(system, cast.teams.engineering, 'slack');
  await thread.say('work on the plans in api', cast.people.max);
  await thread.told('not among those who may');
  await thread.say('work on the plans in api');
  await first.reached();

  const { runId } = await system.temporal.workflow.getHandle('plans-1').describe();
  await thread.say('stop after this task');
  await thread.told('Stopping after this task');
  await thread.say('keep going');
  await thread.told('I will keep going');
  await thread.say('prefer tabs');
  await thread.told('Passed on to plan run #1');
  first.open();
  await second.reached();
  await thread.say('stop after this task');
  await thread.told(/Stopping after this task/);
  second.open();

  const { plainText } = await thread.told('Plan run #1: ');
  expect(plainText).toMatch(/Stopped after a task[^]*2 commits[^]*Left: 1 pending/);
  const { github, anthropic } = system.sim;
  const [pull, ...others] = github.pulls('api');
  expect({ others, draft: pull.draft }).toEqual({ others: [], draft: false });
  expect(github.readFile('api', pull.head, 'done.txt')).toBe('Chat one\nChat two\n');
  expect(github.readFile('api', pull.head, PLAN).match(/\[.\]/g)).toEqual(['[x]', '[x]', '[ ]']);
  expect(anthropic.lastRequest('### TASK-002: Chat two').messages[0].content[0].text).toContain(
    'said during this run: prefer tabs',
  );

  // The last history began after the wish was made, and was told of it by the one before.
  await system.finished('plans-1');
  const firstRun = system.temporal.workflow.getHandle('plans-1', runId);
  expect((await firstRun.describe()).status.name).toBe('CONTINUED_AS_NEW');
  const { events } = await system.temporal.workflow.getHandle('plans-1').fetchHistory();
  expect(events.filter((event) => event.workflowExecutionSignaledEventAttributes)).toEqual([]);

  const { iterations } = await (
    await system.as(cast.people.ada)
  ).call('getPlanRun', { params: { number: 1 } });
  expect(iterations).toMatchObject([{ status: 'complete' }, { status: 'complete' }]);
  await system.keepHistory('plan-run-continued', 'plans-1', runId);
  await system.keepHistory('plan-run-ended', 'plans-1');
  await system.keepHistory('plan-iteration', `coding-${iterations[0].task}`);
});

test('in a terminal: the countdown, the tabs, closing it, attaching again and Ctrl+C', async () => {
  const checkout = Checkout.create(join(scratch, 'shop'), { [PLAN]: planOf('Cart', 'Till') });
  const [first, second] = ['cart', 'till'].map((name) => gateAt(join(scratch, name)));
  scriptTask(system.sim, 'Cart', { first: [tool.shell("printf 'a\\033[2Jb'"), first.call] });
  scriptTask(system.sim, 'Till', { first: [tool.write('till.js', '1'), second.call] });

  let terminal = new Terminal([...work(), '--test', 'true'], checkout.root);
  try {
    await terminal.shows('on rookery/task-001', /░ 0\/2\nTASK-001: Cart/, '… implement');
    expect(terminal.output).toMatch(/2 tasks to do in shop[^]*is scripted[^]*Starting in 3/);
    terminal.press('2');
    await terminal.shows('[2 Tools]', '✓ shell printf', '… shell touch', /\d:\d\d · \S+ tokens in/);
    terminal.press('Tab');
    await terminal.shows('[3 Criteria]', '[ ] Cart holds');
    terminal.press('s');
    await terminal.shows('Stopping after this task');
    terminal.press('s');
    await terminal.shows('s stop after task');

    terminal.close();
    checkout.write({ 'notes.txt': 'mine', [PLAN]: planOf('Cart', 'Till', 'Added meanwhile') });
    first.open();
    await second.reached();

    terminal = new Terminal(work(), checkout.root);
    await terminal.shows(/█░+ 1\/3\nTASK-002: Till/, '✓ TASK-001: Cart');
    terminal.press('4');
    terminal.resize(30, 12);
    const narrow = await terminal.shows(
      /^Plan run #/,
      '[4 Commits]',
      'feat: Cart',
      's stop after ·',
    );
    expect(narrow.trimEnd().split('\n')).toHaveLength(12);
    terminal.resize(80, 24);
    terminal.press('C-c');
    await terminal.shows('Stopped at once, as asked', '1 commit on', 'rookery patch', 'exit 1');
  } finally {
    terminal.close();
  }
  expect(checkout.git('log', '-1', '--format=%an%n%B')).toBe('Ann\nfeat: Cart\n\nTask: TASK-001');
  expect(checkout.status).toBe('## rookery/task-001\n?? notes.txt');
  expect(checkout.read(PLAN)).toBe(planOf('Cart', 'Till', 'Added meanwhile').replace('[ ]', '[x]'));
  expect(globSync('.rookery/runs/*/iteration-0[12].md', { cwd: checkout.root })).toHaveLength(2);
});

test('with no terminal: a plan of Maggus is put away, and no tick gets past failing checks', async () => {
  const [done, failing] = ['.maggus/plan_2.md', '.maggus/plan_10.md'];
  const saved = (text: string) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;
  const checkout = Checkout.create(confined, {
    '.gitignore': 'COMMIT.md\n.maggus/MEMORY.md\n',
    'TOOLING.md': 'Build with make.',
    '.maggus/MEMORY.md': 'Ports start at 9000.\n',
    [done]: Buffer.from(saved(planOf('Honest')), 'utf16le'),
    [failing]: planOf('Cheat', 'Never reached'),
  });
  scriptTask(system.sim, 'Honest', {
    file: done,
    first: [
      tool.shell(`echo 'Learnt: use UTC.' >> .maggus/MEMORY.md; touch '${confined}/escaped'`),
      tick(failing, 'Never reached holds'),
    ],
  });
  const cheat = [tool.write('src/a.js', 'wrong'), tick(failing, 'Cheat holds')];
  system.sim.anthropic.script(planScript('Cheat', { implement: [{ tools: cheat }] }));

  const { status, stdout, stderr } = await runCli([...work(), '--json'], { cwd: confined });
  expect({ status, ...JSON.parse(stdout) }).toMatchObject({
    status: 1,
    reason: 'task-failed',
    branch: 'feature/maggustask-001',
    iterations: [
      { status: 'complete', notices: [`The agent changed ${failing}. That was undone.`] },
      { status: 'pending', commit: null },
    ],
  });
  expect(stderr).toMatch(/✓ commit \w{7} feat: Honest[^]*✗ ci-round-1\n.*repair\n.*✗ ci-round-2/);
  expect(checkout.read('.maggus/plan_2_completed.md', 'utf16le')).toBe(
    saved(planOf('Honest').replace('[ ]', '[x]')),
  );
  expect(checkout.read(failing)).toBe(planOf('Cheat', 'Never reached'));
  expect(checkout.subjects).toEqual(['feat: Honest', 'Start']);
  expect(checkout.status).toBe('## feature/maggustask-001');
  expect(existsSync(join(confined, done))).toBe(false);
  expect(checkout.read('.maggus/MEMORY.md')).toMatch(/^Ports.*\nLearnt.*\n\nLast run: .*failed/);
  expect(JSON.stringify(system.sim.anthropic.lastRequest('TASK-001: Cheat').messages[0])).toMatch(
    /Build with make[^]*Ports start at 9000[^]*Learnt: use UTC/,
  );
});
