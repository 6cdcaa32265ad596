import { eventually } from '@rookery/cli/stack';
import { cast, tool } from '@rookery/simulator';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { coding, simply } from '../support/coding';
import { Conversation } from '../support/conversation';
import { PATH } from '../coding/agents/agents-system';
import { append, fleet, fleetPolicy } from '../support/fleet';
import { useSystem } from '../support/system';

const site = createServer((_, response) =>
  response.writeHead(200, { 'content-type': 'text/html' }).end('<h1>House style</h1>'),
).listen(0, '127.0.0.1');
await once(site, 'listening');
afterAll(() => void site.close());
const { port } = site.address() as AddressInfo;

const limits = { staleAfter: '4s', stuckAfter: '8s', deadAfter: '20s', remindEvery: '2s' };
const system = useSystem({
  policy: (sim) => {
    const policy = fleetPolicy(
      [
        'lapse',
        'talk',
        'plain',
        'programs',
        'merged',
        'held',
        'handed',
        'purged',
        'killed',
        'crashed',
        'amended',
      ],
      {
        ...limits,
        pageHosts: [`127.0.0.1:${port}`],
      },
    )(sim);
    return { ...policy, coding: { ...policy.coding, sandbox: 'bubblewrap' } };
  },
  ownSettings: { PATH, ROOKERY_CODING_TASKS: '10' },
});
const { script, start, agents, until, sentTo, branch } = fleet(system);
const { rita } = cast.people;
const done = { text: 'Done.' };
import.meta.jest.setTimeout(400_000);

async function answer(agent: string, text = 'Go on') {
  const api = await system.as(rita);
  const { number } = await eventually('a question', async () =>
    (await api.call('listAttention', {})).items.find((each) => each.agent === agent),
  );
  await api.call('answerAttention', { params: { number }, body: { action: 'answer', text } });
}

test("a dead agent's claims lapse, and its edit is merged when it is restarted", async () => {
  const api = await system.as(rita);
  await start('ghost', 'in lapse', [append('x.txt', 'ghost'), { tools: [tool.ask('Well?')] }]);
  const { task } = await until('ghost', { status: 'asking' });
  await start('heir', 'in lapse', [append('x.txt', 'heir'), done]);
  await until('heir', { detail: 'Waits for x.txt, held by ghost' });
  await system.temporal.workflow.getHandle(`coding-${task}`).terminate();
  await until('heir', { detail: 'Ended: success' });
  await until('ghost', { health: 'dead', claims: [] });

  script('ghost', [done], { resolve: [{ tools: [tool.shell("sed -i '/^[<=>]/d' x.txt")] }, done] });
  await api.call('restartAgent', { params: { name: 'ghost' } });
  await until('ghost', { detail: 'Ended: success' });
  expect(branch('lapse').lines('x.txt')).toEqual(['x', 'ghost', 'heir']);
  expect((await api.call('listAttention', {})).items).toEqual([]);
});

test('agents share what they learn, are reminded, and read what people add', async () => {
  const api = await system.as(rita);
  const content = 'Never touch the billing code';
  await api.call('addSharedContext', { body: { kind: 'note', repository: 'talk', content } });
  const addPage = (host: string) =>
    api.call('addSharedContext', {
      body: { kind: 'page', repository: 'talk', content: `http://${host}:${port}/` },
    });
  await addPage('127.0.0.1');
  await expect(addPage('localhost')).rejects.toThrow('is not an allowed host');
  await start('hearer', 'in talk', [{ tools: [tool.ask('Ready?')] }, done]);
  await until('hearer', { status: 'asking' });
  const shares = [
    tool.share('discovery', 'The cache is shared'),
    tool.share('log', '@hearer @nobody mind y.txt'),
  ];
  await start('teller', 'in talk', [{ tools: shares }, { tools: [tool.shell('sleep 2')] }, done]);
  await until('teller', { status: 'ended' });
  expect(sentTo('teller')).toContain('no agent here is called nobody');

  await answer('hearer');
  await until('hearer', { status: 'ended' });
  expect(sentTo('hearer')).toMatch(
    /billing code.*House style.*Reminder.*cache is shared.*Reminder.*teller writes to you/,
  );
});

test('an ordinary task has a name, is active during a quiet command, and can be killed', async () => {
  const task = await coding(system).start(simply('plain', tool.shell('sleep 300')));
  const number = await task.number();
  await eventually('the command', () => task.calls.some(({ step }) => step === 'implement'));
  await eventually('a silence longer than deadAfter', async () => {
    const quiet = `SELECT FROM transcript_entries WHERE task = $1 HAVING max(at) < now() - interval '21 s'`;
    await new Promise((resolve) => setTimeout(resolve, 500));
    return (await system.sql(quiet, [number])).length > 0;
  });
  const { name, ...rest } = (await agents()).find((agent) => agent.task === number)!;
  expect(rest).toMatchObject({ job: 'coding', health: 'active' });
  const api = await system.as(rita);
  await expect(api.call('suspendAgent', { params: { name } })).rejects.toThrow('outside the fleet');
  await api.call('killAgent', { params: { name } });
  expect(await task.ending()).toContain('Stopped by Rita');
});

test('Claude Code and OpenCode are held to claims too', async () => {
  const api = await system.as(rita);
  await start('holder', 'in programs', [
    append('x.txt', 'holder'),
    { tools: [tool.ask('Well?')] },
    done,
  ]);
  await until('holder', { status: 'asking' });
  for (const agent of ['claude', 'opencode'] as const) {
    const text = script(agent, [
      { tools: [tool.share('log', 'Starting')] },
      append('x.txt', agent),
      done,
    ]);
    await api.call('createAgent', { body: { text, agent, name: agent, repository: 'programs' } });
    await until(agent, { status: 'blocked' });
  }
  await answer('holder');
  for (const name of ['claude', 'opencode']) await until(name, { detail: 'Ended: success' });
  expect(branch('programs').lines('x.txt')?.sort()).toEqual(['claude', 'holder', 'opencode', 'x']);
});

test('a reply in its thread wakes an idle agent, and work after a merge gets a new pull request', async () => {
  const { github } = system.sim;
  const text = script('lodger', [append('x.txt', 'a'), done], {
    'follow-up': [append('x.txt', 'b'), { text: 'Added b.' }],
  });
  const thread = new Conversation(system, cast.teams.engineering, 'slack');
  await thread.say(`agent start interactive named lodger in merged: ${text}`);
  await thread.told('lodger: Done.');
  github.mergePull('merged', 1);

  await thread.say('Now add b', rita, { unaddressed: true });
  expect((await thread.told('lodger: Added b.')).plainText).toContain('Pull request #2');
  expect(branch('merged').lines('x.txt')).toEqual(['x', 'a', 'b']);
  await thread.say('stop');
  await until('lodger', { detail: 'Ended: cancelled' });
});

test('whoever waits for the files of a suspended agent is told', async () => {
  const api = await system.as(rita);
  const params = { name: 'sleeper' };
  await start('sleeper', 'in held', [append('x.txt', 'a'), { tools: [tool.ask('Well?')] }]);
  await until('sleeper', { status: 'asking' });
  expect((await api.call('suspendAgent', { params })).message).toContain('keeps its claims');
  const thread = await start('waiter', 'in held', [append('x.txt', 'b'), done]);
  await thread.told('Waits for x.txt, held by sleeper (suspended). Resume or kill');
  await api.call('killAgent', { params });
  await until('waiter', { detail: 'Ended: success' });
});

test('an open pull request tells of a hand-over at once', async () => {
  const ask = { tools: [tool.ask('Well?')] };
  await start('left', 'in handed', [append('x.txt', 'l'), ask, append('y.txt', 'l'), ask]);
  await start('right', 'in handed', [append('y.txt', 'r'), ask, append('x.txt', 'r'), ask]);
  for (const name of ['left', 'right']) await until(name, { status: 'asking' });
  await start('opener', 'in handed', [append('z.txt', 'o'), done]);
  await until('opener', { detail: 'Ended: success' });
  const body = () => system.sim.github.pulls('handed')[0]?.body;
  expect(body()).not.toContain('Needs a look');

  await answer('left');
  await until('left', { status: 'blocked' });
  await answer('right');
  await eventually('a warning', () => body()?.includes('One commit has not passed'), 120_000);
  const api = await system.as(rita);
  for (const name of ['left', 'right']) await api.call('killAgent', { params: { name } });
});

test.each(['killed', 'crashed'])(
  'the last agent is %s during its push, and its commit gets a pull request',
  async (name) => {
    const { faults, github } = system.sim;
    const api = await system.as(rita);
    const push = faults.add({ operation: 'github.push', fault: { kind: 'hold', at: 'after' } });
    await start(name, `in ${name}`, [append('x.txt', name), done]);
    await push.reached;
    const { task } = await until(name, {});
    await api.call('killAgent', { params: { name } });
    if (name === 'crashed') await system.stack.worker.kill();
    push.release();
    if (name === 'crashed') await system.stack.worker.start();

    await eventually('a pull request', () => github.pulls(name).length, 90_000);
    await system.finished(`coding-${task}`);
    expect(branch(name).lines('x.txt')).toEqual(['x', name]);
    expect(github.pulls(name)).toMatchObject([
      { head: branch(name).name, draft: true, body: expect.stringContaining('Needs a look') },
    ]);
  },
);

test('an agent that ends after a person has amended and closed its pull request opens no other', async () => {
  const { github } = system.sim;
  const api = await system.as(rita);
  await start('stayer', 'in amended', [{ tools: [tool.ask('Well?')] }]);
  await until('stayer', { status: 'asking' });
  const text = script('author', [append('x.txt', 'a'), done]);
  const thread = new Conversation(system, cast.teams.engineering, 'slack');
  await thread.say(`agent start interactive named author in amended: ${text}`);
  await thread.told('author: Done.');
  github.commit('amended', branch('amended').name, { 'y.txt': 'by a person\n' });
  github.closePull('amended', 1);

  for (const name of ['author', 'stayer']) {
    const { task } = await until(name, {});
    await api.call('killAgent', { params: { name } });
    await system.finished(`coding-${task}`);
  }
  expect(github.pulls('amended')).toHaveLength(1);
});

test('a reply that comes after a purge is not stored', async () => {
  const api = await system.as(rita);
  const params = { name: 'gone' };
  await start('gone', 'in purged', [{ tools: [tool.ask('Well?')] }, done]);
  const { task } = await until('gone', { status: 'asking' });
  const reply = system.sim.faults.add({
    operation: 'anthropic.messages',
    fault: { kind: 'hold', at: 'before' },
  });
  await answer('gone');
  await reply.reached;
  await api.call('killAgent', { params });
  await api.call('purgeAgent', { params });
  reply.release();
  await system.finished(`coding-${task}`);
  expect(await system.sql('SELECT FROM transcript_entries WHERE task = $1', [task])).toEqual([]);
});
