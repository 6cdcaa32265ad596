import { eventually } from '@rookery/cli/stack';
import { cast, tool } from '@rookery/simulator';
import { coding, codingPolicy, quickChecks, simply } from '../support/coding';
import { useSystem } from '../support/system';

const system = useSystem({
  policy: codingPolicy({
    api: quickChecks,
    web: { ...quickChecks, channels: [cast.teams.engineering.slackChannel] },
  }),
});
const { start, prepare } = coding(system);
const { rita, ada, max } = cast.people;
const helper = tool.write('src/helper.js', 'export const helper = 1;\n');
const extra = tool.write('src/extra.js', 'export const extra = 1;\n');
const reply = { unaddressed: true };

// On a slow machine a held call times out, and its retry must be held too.
const hold = (operation) =>
  system.sim.faults.add({ operation, times: Infinity, fault: { kind: 'hold', at: 'before' } });
const followUp = (match: string) =>
  system.sim.anthropic.script({
    match,
    steps: { 'follow-up': [{ tools: [extra] }], implement: [{ tools: [extra] }] },
  });
afterEach(() => system.sim.faults.clear());

test.each(['slack', 'teams'] as const)(
  'in %s the thread is read as context, and talk in it is not stored',
  async (platform) => {
    const { task, text } = prepare(simply('api', helper), platform);
    const before = await system.sql('SELECT FROM inbox');
    await task.say('The helper name is confusing', max, reply);
    await task.say('It should be called assistant', max, reply);
    expect(await system.sql('SELECT FROM inbox')).toEqual(before);

    await task.say(text);
    await task.ending();
    expect(task.sentToModel).toMatch(/background.*name is confusing.*called assistant/);
  },
);

test("a task that names no repository gets the channel's", async () => {
  const task = await start({ ...simply('', helper), task: 'rename the helper' });
  await task.ending();
  expect(task.progress).toMatch(/^Task #\d+ in web/);
});

test('a reply steers a running task, if its writer is allowed to', async () => {
  const waiting = hold('anthropic.messages');
  const steps = {
    implement: [
      ({ steering }) => ({
        tools: steering.join().includes('an extra') ? [helper, extra] : [helper],
      }),
    ],
  };
  const task = await start({ task: 'rename the helper in api', steps });
  await waiting.reached;
  await task.say('delete everything', max, reply);
  await task.say('stop', max, reply);
  await task.say('it needs an extra too', ada, reply);
  await task.told('Passed on to task');
  await system.answered();
  waiting.release();

  expect(await task.ending()).toContain('Success');
  expect(task.sentToModel).toContain('Message from Ada Okafor');
  expect(task.sentToModel).not.toContain('delete everything');
  expect(system.sim.github.readFile('api', task.pulls[0].head, 'src/extra.js')).toBeDefined();
  expect(task.replies()).toHaveLength(3);
});

test('a reply that comes while the change is being published is not lost', async () => {
  const waiting = hold('github.createPull');
  const script = simply('api', helper);
  const task = await start({
    ...script,
    steps: { ...script.steps, 'follow-up': [{ tools: [extra] }] },
  });
  await waiting.reached;
  await task.say('one more thing', rita, reply);
  await task.told('Passed on to task');
  waiting.release();

  expect(await task.ending()).toContain('Success');
  expect(task.pulls).toHaveLength(1);
  expect(system.sim.github.readFile('api', task.pulls[0].head, 'src/extra.js')).toBeDefined();
  await system.keepHistory('task-steered', `coding-${await task.number()}`);
});

test("a reply continues a finished task on its branch, on top of others' commits; thanks do not", async () => {
  const task = await start(simply('api', helper));
  await task.ending();
  const [{ head, body }] = task.pulls;
  await task.say('thanks, looks good!', rita, reply);
  await task.say('I will look after lunch', rita, reply);
  await system.answered();
  expect(task.replies()).toHaveLength(2);

  system.sim.github.commit('api', head, { 'theirs.md': 'by a person\n' });
  followUp('an extra module');
  await task.say('it could do with an extra module');
  expect(await task.ending(1)).toContain('Success');
  expect(task.pulls).toMatchObject([
    { body, comments: [{ body: expect.stringContaining('## Evidence') }] },
  ]);
  for (const path of ['src/helper.js', 'theirs.md', 'src/extra.js'])
    expect(system.sim.github.readFile('api', head, path)).toBeDefined();
});

test('after a merge, a reply starts a new branch', async () => {
  const task = await start(
    simply('api', tool.write('src/merged.js', 'export const merged = 1;\n')),
  );
  await task.ending();
  const [merged] = task.pulls;
  system.sim.github.mergePull('api', merged.number);
  followUp('rename the merged module');
  await task.say('rename the merged module');
  expect(await task.ending(1)).not.toContain(`request #${merged.number}`);
  expect(system.sim.github.pulls('api').at(-1)).toMatchObject({
    state: 'open',
    head: expect.not.stringMatching(merged.head),
  });
});

test('a reply takes up work that was never pushed', async () => {
  const task = await start({
    task: 'rename the helper in api',
    steps: { implement: [{ tools: [helper] }, { stopReason: 'refusal', text: 'No.' }] },
  });
  expect(await task.ending()).toContain('The changes are kept');
  followUp('rename it anyway');
  await task.say('rename it anyway');
  await task.ending(1);
  const { head } = system.sim.github.pulls('api').at(-1)!;
  for (const path of ['src/helper.js', 'src/extra.js'])
    expect(system.sim.github.readFile('api', head, path)).toBeDefined();
});

test('a review comment continues the task only if it is signed and its writer has write access', async () => {
  const task = await start(simply('api', helper));
  await task.ending();
  const [{ number: pull, head }] = task.pulls;
  const comment = (more) =>
    system.sim.github.comment({
      repo: 'api',
      pull,
      kind: 'review_comment',
      path: 'src/helper.js',
      line: 1,
      login: 'ada',
      permission: 'write',
      body: 'Split this',
      ...more,
    });
  followUp('Split this');

  for (const credential of ['missing', 'forged'])
    expect((await comment({ credential })).status).toBe(401);
  await comment({ login: 'passer-by', permission: 'read' });
  const [{ workflow_id: ignored }] = await system.sql(
    'SELECT workflow_id FROM inbox ORDER BY id DESC',
  );
  await system.finished(ignored);
  expect(task.replies()).toHaveLength(2);

  await (await comment({})).redeliver();
  expect(await task.ending(1)).toContain('Success');
  expect(task.replies()).toHaveLength(4);
  expect(JSON.stringify(system.sim.anthropic.lastRequest('Split this')?.messages)).toContain(
    'src/helper.js, line 1',
  );
  expect(system.sim.github.log('api', head)[0].message).toContain('Requested-by: ada');
  const [{ workflow_id: accepted }] = await system.sql(
    'SELECT workflow_id FROM inbox ORDER BY id DESC',
  );
  await system.keepHistory('review-comment', accepted);
});

test('"stop" in a review ends a follow-up, and the next one still finds the branch', async () => {
  const { github, faults } = system.sim;
  const task = await start(simply('api', helper));
  await task.ending();
  const [{ number: pull, head }] = task.pulls;
  const comment = (body: string) =>
    github.comment({
      repo: 'api',
      pull,
      kind: 'issue_comment',
      login: 'ada',
      permission: 'write',
      body,
    });

  // While it cannot list the branches, the follow-up has no plan.
  faults.add({
    operation: 'github.listRefs',
    times: Infinity,
    fault: { kind: 'error', status: 502 },
  });
  await comment('Start again');
  await task.number(1);
  await comment('stop');
  expect(await task.ending(1)).toMatch(/Cancelled\.\s+Stopped by ada/);
  faults.clear();

  followUp('Only the extra');
  await comment('Only the extra, then');
  expect(await task.ending(2)).toContain(`Success. Pull request #${pull}`);
  expect(github.readFile('api', head, 'src/extra.js')).toBeDefined();
});

describe('while a task runs', () => {
  test('its GitHub token may expire, and the push may fail for a while', async () => {
    const script = simply('api', helper);
    const expire = () => (system.sim.clock.advance(2 * 3_600_000), { text: 'fix: done' });
    system.sim.faults.add({
      operation: 'github.push',
      times: 2,
      fault: { kind: 'error', status: 502 },
    });
    const tokens = system.sim.github.issuedTokens.length;
    const task = await start({ ...script, steps: { ...script.steps, summarize: [expire] } });
    expect(await task.ending()).toContain('Success');
    expect(system.sim.github.issuedTokens.length).toBeGreaterThan(tokens);
  });

  test('someone may open the pull request first, and it is adopted', async () => {
    const waiting = hold('github.createPull');
    const task = await start({ ...simply('api', helper), slug: 'adopted' });
    await waiting.reached;
    const theirs = system.sim.github.openPull('api', {
      head: 'rookery/adopted',
      base: 'main',
      title: 'Theirs',
    });
    waiting.release();
    expect(await task.ending()).toContain(`Pull request #${theirs.number}`);
    expect(task.pulls).toMatchObject([{ body: expect.stringContaining('## Evidence') }]);
  });

  test('someone may take its branch name, and their work is left alone', async () => {
    const script = simply('api', helper);
    const takeName = () => (
      system.sim.github.commit('api', 'rookery/taken', { 'theirs.md': 'x\n' }),
      { text: 'fix: done' }
    );
    const task = await start({
      ...script,
      slug: 'taken',
      steps: { ...script.steps, summarize: [takeName] },
    });
    await task.ending();
    await eventually('the new name', () => task.pulls[0]?.head === 'rookery/taken-2');
    expect(system.sim.github.readFile('api', 'rookery/taken', 'src/helper.js')).toBeUndefined();
  });
});
