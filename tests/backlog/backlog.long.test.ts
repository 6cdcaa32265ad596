import { eventually } from '@rookery/cli/stack';
import type { ApiClient } from '@rookery/schemas/api';
import { cast, type Steps, tool } from '@rookery/simulator';
import { setTimeout as sleep } from 'node:timers/promises';
import { codingPolicy, quickChecks } from '../support/coding';
import { Conversation } from '../support/conversation';
import { useSystem } from '../support/system';

const { rita, max } = cast.people;
const { engineering } = cast.teams;

const system = useSystem({
  policy: (sim) => ({
    ...codingPolicy({
      scanned: quickChecks,
      api: quickChecks,
      auto: quickChecks,
      slow: quickChecks,
    })(sim),
    console: { approvers: [rita.email, max.email] },
    backlog: {
      scan: 'manual',
      work: 'always',
      concurrency: 9,
      scanPreferences: 'Mind the passwords.',
      channel: { slack: engineering.slackChannel },
      repositories: {
        scanned: {
          scan: 'push',
          pushQuiet: '3s',
          work: 'manual',
          scanPreferences: 'Skip the docs.',
        },
        auto: {
          pullRequest: 'auto',
          channel: { team: engineering.teamsTeamId, channel: engineering.teamsChannel },
        },
        slow: { stepTimeout: '1s', retries: 0 },
      },
    },
  }),
});
let api: ApiClient;
beforeAll(async () => void (api = await system.as(rita)));

const patiently = <T>(what: string, probe: () => Promise<T>) =>
  eventually(what, () => sleep(200).then(probe), 110_000);
const read = (number: number) => api.call('getBacklogItem', { params: { number } });
const act = (number: number, action) =>
  api.call('actOnBacklogItem', { params: { number }, body: { action } });
/** The item, once its timeline has this. */
const after = (number: number, type: string) =>
  patiently(`item ${number}: ${type}`, async () => {
    const item = await read(number);
    return item.timeline.some((event) => event.type === type) && item;
  });
const notices = (platform: 'slack' | 'teams', number: number) =>
  system.sim[platform]
    .messages({
      channel: platform === 'slack' ? engineering.slackChannel : engineering.teamsChannel,
    })
    .map(({ plainText }) => plainText)
    .filter((text) => text.includes(`Backlog #${number} `));

async function add(repository: string, title: string, steps: Steps = {}) {
  system.sim.anthropic.script({
    match: title,
    steps: {
      implement: [{ tools: [tool.write('src/new.js', `// ${title}\n`)] }, { text: 'Done.' }],
      'self-review': [{ text: 'APPROVE' }],
      ...steps,
    },
  });
  return (await api.call('addBacklogItem', { body: { repository, title } })).number!;
}

test.concurrent(
  'a burst of pushes gives one scan, which files only what is real and new',
  async () => {
    const { github, anthropic } = system.sim;
    const file = 'src/accounts.js';
    const weak = {
      title: 'Raise the cost of hashing',
      notes: '',
      category: 'Security',
      priority: 1,
      effort: 'small',
      files: [file],
      quote: '{ N: 16 }',
    };
    const answer = (quick: unknown[], deep: string) =>
      anthropic.script({
        match: 'Scan scanned',
        steps: {
          'quick-scan': [
            { tools: [tool.read(file)] },
            { text: `Here:\n\`\`\`json\n${JSON.stringify(quick)}\n\`\`\`` },
          ],
          'deep-scan': [{ tools: [tool.read(file)] }, { text: deep }],
        },
      });
    const scans = (count: number) =>
      patiently(`${count} scans`, async () => {
        const { items } = await api.call('listBacklogScans', { query: {} });
        return items.filter(({ state }) => state !== 'running').length >= count && items;
      });
    const wrong = [
      { ...weak, files: ['../../etc/passwd'] },
      { ...weak, quote: 'eval(input)' },
      { ...weak, priority: 0 },
      'text',
    ];
    answer([weak, ...wrong], JSON.stringify([weak]));

    await github.push('scanned', 'rookery/own-work', { 'a.js': '' });
    const pushes = await Promise.all(
      [1, 2, 3].map((n) => github.push('scanned', 'main', { [`${n}.js`]: '' })),
    );
    await pushes[0]!.redeliver({ newId: true });
    const [first] = await scans(1);
    expect(first).toMatchObject({
      trigger: 'push',
      state: 'success',
      added: 1,
      known: 1,
      rejected: 4,
    });
    expect(await system.sql(`SELECT FROM backlog_events WHERE type = 'pushed'`)).toHaveLength(3);
    expect(JSON.stringify(anthropic.lastRequest('Scan scanned')?.messages)).toMatch(
      /Mind the passwords.*Skip the docs.*scryptSync/,
    );
    // Each pass asked for a file, and only the quick one was refused.
    const results = JSON.stringify(anthropic.lastRequest('Scan scanned')?.messages)
      .split('"tool_result"')
      .slice(1);
    expect(results.map((text) => text.includes('this step has no tools'))).toEqual([true, false]);
    const { repositories } = await api.call('getBacklogBudget', {});
    expect(first!.tokens).toBeGreaterThan(0);
    expect(repositories[0]).toMatchObject({ name: 'scanned', used: first!.tokens, hold: 'manual' });

    const board = async () =>
      (await api.call('getBacklog', { query: { repository: 'scanned' } })).items;
    await act((await board())[0]!.number, 'dismiss');
    github.commit('scanned', 'main', {
      [file]: `// Moved.\n\n${github.readFile('scanned', 'main', file)}`,
    });
    answer(
      [{ ...weak, title: 'Weak scrypt parameters', quote: 'scryptSync(password,  salt, 32' }],
      'I give up.',
    );
    const chat = new Conversation(system, engineering, 'slack');
    await chat.say('backlog scan scanned');
    expect(await scans(2)).toMatchObject([
      {
        trigger: 'manual',
        added: 0,
        known: 1,
        state: 'agent-failed',
        note: expect.stringContaining('deep pass'),
      },
      { trigger: 'push' },
    ]);
    expect(await board()).toMatchObject([{ title: weak.title, state: 'dismissed' }]);
    await system.finished(`coding-${first!.task}`);
    await system.keepHistory('backlog-scan', `coding-${first!.task}`);
  },
);

test.concurrent(
  'a rejected attempt is retried with its feedback; clicks open one pull request; a merge ends it',
  async () => {
    const { github, anthropic } = system.sim;
    const title = 'Add the greeting';
    let reviews = 0;
    const number = await add('api', title, {
      'self-review': [() => ({ text: reviews++ === 0 ? 'REJECT: it shouts.' : '**APPROVE**' })],
    });
    const { branch, commit, retries, task } = await after(number, 'ready');
    expect({ branch, retries }).toEqual({
      branch: `rookery/${number}-add-the-greeting`,
      retries: 1,
    });
    expect(JSON.stringify(anthropic.lastRequest(title)?.messages[0])).toContain('it shouts');
    expect(github.log('api', branch!)[0]!.sha).toBe(commit);
    const pulls = () => github.pulls('api').filter(({ head }) => head === branch);
    expect(pulls()).toEqual([]);

    await Promise.allSettled([act(number, 'open-pull'), act(number, 'open-pull')]);
    const { pull } = await after(number, 'pull-opened');
    await github.reportPull('api', pull!.number);
    expect(pulls()).toMatchObject([{ number: pull!.number }]);
    github.mergePull('api', pull!.number);
    await github.reportPull('api', pull!.number);
    expect((await after(number, 'merged')).state).toBe('done');
    await eventually('the notices', () => notices('slack', number).length >= 3);
    expect(
      notices('slack', number)
        .map((text) => /: \W*([\w ]+)\./.exec(text)![1])
        .sort(),
    ).toEqual(['Merged', 'Pull request opened', 'Ready for review']);
    await expect(act(number, 'dismiss')).rejects.toMatchObject({ status: 409 });
    await system.keepHistory('backlog-attempt', `coding-${task}`);
  },
);

test.concurrent(
  'a repository opens its pull requests itself, and a dismissal deletes the branch',
  async () => {
    const { github } = system.sim;
    const number = await add('auto', 'Add the farewell');
    const { timeline } = await after(number, 'pull-opened');
    await eventually('the notices in Teams', () => notices('teams', number).length === 2);
    await act(number, 'dismiss');
    await after(number, 'branch-deleted');
    expect(github.branches('auto')).toEqual(['main']);
    expect(github.pulls('auto')).toMatchObject([{ state: 'closed' }]);
    await system.keepHistory(
      'backlog-errand',
      `backlog-errand-${timeline.find(({ type }) => type === 'pull-requested')!.id}`,
    );
  },
);

test.concurrent('a dismissal keeps a branch that someone else has pushed to', async () => {
  const { github } = system.sim;
  const number = await add('api', 'Add the apology');
  const { branch } = await after(number, 'ready');
  const theirs = github.commit('api', branch!, { 'theirs.js': '' });
  await act(number, 'dismiss');
  expect((await after(number, 'trouble')).timeline.at(-1)!.text).toContain(
    'Someone else has pushed',
  );
  expect(github.log('api', branch!)[0]!.sha).toBe(theirs);
});

test.concurrent('a message reaches the running agent, and a dismissal stops it', async () => {
  const title = 'Add the riddle';
  const wait = Array.from({ length: 100 }, () => ({ tools: [tool.shell('sleep 1')] }));
  const number = await add('api', title, { implement: wait });
  const { task } = await after(number, 'started');
  await api.call('messageBacklogItem', { params: { number }, body: { text: 'Make it rhyme.' } });
  await patiently('the message', async () =>
    JSON.stringify(system.sim.anthropic.lastRequest(title) ?? '').includes('Make it rhyme.'),
  );
  await act(number, 'dismiss');
  await system.finished(`coding-${task}`);
  expect(await api.call('getTask', { params: { number: task! } })).toMatchObject({
    state: 'cancelled',
  });
  expect(await read(number)).toMatchObject({ state: 'dismissed', branch: null });
});

test.concurrent('a step that takes too long fails its attempt', async () => {
  const number = await add('slow', 'Add the epic', { plan: [{ text: 'Hm.', stream: 'stall' }] });
  expect((await after(number, 'parked')).feedback).toBe('The step plan took longer than its 1 s.');
});

test('only those in coding.allow direct it, bad input is named, and a repeat does nothing again', async () => {
  const body = { repository: 'Scanned', title: 'Once only' };
  await expect((await system.as(max)).call('addBacklogItem', { body })).rejects.toMatchObject({
    status: 403,
  });
  await expect(
    api.call('addBacklogItem', { body: { ...body, repository: 'nope' } }),
  ).rejects.toThrow('No repository called nope');
  await expect(act(9999, 'work')).rejects.toMatchObject({ status: 404 });
  const once = () => api.call('addBacklogItem', { body, idempotencyKey: 'k' });
  expect((await once()).number).toBe((await once()).number);
  expect(
    await system.sql(`SELECT FROM backlog_items WHERE position('Once only' IN item) > 0`),
  ).toEqual([]);
  await system.keepHistory('backlog-keeper', 'backlog');
});
