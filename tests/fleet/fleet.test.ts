import { eventually } from '@rookery/cli/stack';
import { cast, tool } from '@rookery/simulator';
import { runCli, toolEnvironment } from '../support/build';
import { Conversation } from '../support/conversation';
import { append, fleet, fleetPolicy } from '../support/fleet';
import { useSystem } from '../support/system';

const system = useSystem({ policy: fleetPolicy(['ring', 'api', 'web']) });
const { script, start, agents, until, sentTo, branch } = fleet(system);
const { rita, ada, max } = cast.people;
import.meta.jest.setTimeout(400_000);

test('three agents whose files overlap in a circle lose no edit, across a worker kill', async () => {
  const { slack, teams, github, faults } = system.sim;
  const api = await system.as(rita);
  const turns = (name: string, own: string, next: string, request: object) => [
    append(own, `${name} first`),
    { tools: [request] },
    append(next, `${name} second`),
    { text: 'Done.' },
  ];
  const chained = tool.shell('sleep 0 && date');
  const threads = await Promise.all([
    start('one', 'in ring', turns('one', 'x.txt', 'y.txt', chained)),
    start('two', 'in ring', turns('two', 'y.txt', 'z.txt', tool.ask('Tabs?')), 'teams'),
    start('three', 'in ring', turns('three', 'z.txt', 'x.txt', chained)),
  ]);
  const cards = await Promise.all(threads.map((thread) => thread.told('It waits for you')));
  const { task } = await until('one', { status: 'asking', health: 'active', claims: ['x.txt'] });
  const run = system.temporal.workflow.getHandle(`coding-${task}`);
  await eventually(
    'no activity',
    async () => !(await run.describe()).raw.pendingActivities?.length,
  );

  // The first push is the hand-over that breaks the circle. It happens, and is never recorded.
  const pushed = faults.add({ operation: 'github.push', fault: { kind: 'hold', at: 'after' } });
  await slack.click({ from: max, message: cards[0], button: 'Deny' });
  await eventually('a refusal', () => slack.ephemerals(max)[0]?.plainText.includes('not among'));
  await slack.click({ from: rita, message: cards[0], button: 'Allow once' });
  await threads[0].told('Allowed by Rita');
  await slack.click({ from: ada, message: cards[0], button: 'Deny' });
  await eventually('a late answer', () =>
    slack.ephemerals(ada)[0]?.plainText.includes('Allowed by'),
  );
  await teams.click({
    from: rita,
    message: cards[1],
    button: 'Answer…',
    inputs: { note: 'Spaces' },
  });
  await threads[1].told('Answered by Rita');
  const [request] = (await api.call('listAttention', {})).items;
  await api.call('answerAttention', {
    params: request!,
    body: { action: 'deny', text: 'No need' },
  });

  await pushed.reached;
  await system.stack.worker.kill();
  pushed.release();
  await system.stack.worker.start();
  for (const name of ['one', 'two', 'three']) await until(name, { detail: 'Ended: success' });

  const { name, commits, lines } = branch('ring');
  expect(['x.txt', 'y.txt', 'z.txt'].map(lines)).toEqual([
    ['x', 'one first', 'three second'],
    ['y', 'two first', 'one second'],
    ['z', 'three first', 'two second'],
  ]);
  expect(commits).toBe(4);
  expect(github.pulls('ring')).toMatchObject([{ head: name }]);
  expect(sentTo('one')).toContain('+two first');
  expect(sentTo('two')).toContain('answers: Spaces');
  expect(sentTo('three')).toContain('denied it. No need');
  await system.finished(`coding-${task}`);
  await eventually(
    'an empty board',
    async () => !(await api.call('getSharedKnowledge', {})).crews[0],
  );

  const [click] = await system.sql(
    `SELECT workflow_id FROM inbox WHERE workflow_id LIKE 'answer-%'`,
  );
  await system.keepHistory('fleet-answer', click.workflow_id);
  await system.keepHistory('fleet-agent-in-circle', `coding-${task}`);
});

test('an interactive agent obeys every verb, and loses no message as it continues as new', async () => {
  const ROOKERY_TOKEN = await system.stack.apiToken(rita.email);
  const env = { ...toolEnvironment, ROOKERY_URL: system.stack.apiUrl, ROOKERY_TOKEN };
  const cli = (...args: string[]) => runCli(['fleet', ...args], { env });
  async function chat(text: string, answer: string, from = rita) {
    const thread = new Conversation(system, cast.teams.engineering, 'slack');
    await thread.say(text, from);
    await thread.told(answer);
  }

  const text = script('pal', [{ tools: [tool.write('x.txt', 'outside')] }, { text: 'Ready.' }]);
  const created = await cli(
    'create',
    text,
    '--interactive',
    '--repo',
    'api',
    '--dir',
    'src',
    '--json',
  );
  const { name, task } = JSON.parse(created.stdout).agent;
  expect(name).toMatch(/^[a-z]+-[a-z]+$/);
  await chat(`agent rename ${name} to pal`, 'is now called pal');
  await until('pal', { status: 'idle' });
  expect(sentTo('pal')).toContain('only under src/, and not x.txt');
  await chat('agent kill pal', 'not among those', max);
  await chat('agent suspend pal', 'pal is suspended');

  const api = await system.as(rita);
  const run = system.temporal.workflow.getHandle(`coding-${task}`);
  const { runId } = await run.describe();
  const sent: string[] = [];
  await eventually('a new run', async () => {
    const { runId: now, historyLength } = await run.describe();
    sent.push(`word ${sent.length}.`);
    await Promise.all([
      api.call('messageAgent', { params: { name: 'pal' }, body: { text: sent.at(-1)! } }),
      // Fills the history sooner than messages would.
      ...Array.from({ length: historyLength < 500 ? 130 : 0 }, () => run.signal('wake')),
    ]);
    return now !== runId;
  });
  expect(sentTo('pal')).not.toContain('word 0.');
  await chat('agent resume pal', 'pal goes on');
  await eventually('the messages', () => sentTo('pal').includes(sent.at(-1)!));
  expect(sentTo('pal').match(/word \d+\./g)).toEqual(sent);
  await until('pal', { status: 'idle' });
  await system.keepHistory('fleet-agent-continued', `coding-${task}`);

  await chat('agent move pal to web', 'pal now works in web');
  await chat('agent message pal: and here?', 'pal reads it');
  await eventually('the message', () => sentTo('pal').includes('and here?'));
  expect(sentTo('pal')).toMatch(/word 0\..*You are pal, in the repository web/);

  expect(await cli('purge', 'pal')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Kill it'),
  });
  await chat('agent restart pal', 'pal has started again');
  await eventually('a new conversation', () => !sentTo('pal').includes('word 0.'));
  await chat('agents', 'pal in web');
  await until('pal', { status: 'idle' });
  await chat('agent kill pal', 'pal has been killed');
  await chat('agent purge pal', 'pal has been purged');
  expect((await agents()).map((agent) => agent.name)).not.toContain('pal');
  expect(await system.sql('SELECT FROM transcript_entries WHERE task >= $1', [task])).toEqual([]);
});
