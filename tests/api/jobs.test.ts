import { eventually, idOf, samplePolicy } from '@rookery/cli/stack';
import { routes } from '@rookery/schemas/api';
import { cast, samples } from '@rookery/simulator';
import { Analytics, monday, teamsPolicy } from '../support/analytics';
import { coding, codingPolicy } from '../support/coding';
import { membership } from '../support/membership';
import { useSystem } from '../support/system';

const { rita, ravi, ada, abe, eli, max } = cast.people;
const { engineering, design } = cast.teams;
const LEAD = `alpha-lead@${cast.domain}`;
const LEAVER = `leaver@${cast.domain}`;
/** An admin who is nobody's approver. */
const OWNER = cast.people.cy.email;

const system = useSystem({
  policy(sim) {
    const { membership } = samplePolicy();
    membership.teams[1].quorum = 2;
    return {
      ...codingPolicy({ api: {}, web: {} }, { showThinking: true })(sim),
      membership,
      admins: [ada.email, OWNER],
      console: {
        approvers: [abe, eli, rita, ravi].map(({ email }) => email),
        viewers: [max.email, LEAD, LEAVER],
      },
      analytics: { teams: teamsPolicy(['Alpha', 'Beta']) },
    };
  },
});
const { ask, isMember, addCalls } = membership(system);

/** Every answer must be what the OpenAPI document says, with nothing more. */
async function call(person, name, input = {}) {
  const answer = await (await system.as(person)).call(name, input);
  expect(routes[name].response.parse(answer)).toEqual(answer);
  return answer;
}
const refusal = (status: number, words = '') => ({
  status,
  message: expect.stringContaining(words),
});
const decide = (person, number, verb, more = {}) =>
  call(person, 'decideRequest', { params: { number }, body: { verb }, ...more });
const waitingFor = async (person) =>
  (await call(person, 'getOverview')).waitingForMe.items.map(({ number }) => number);
const latestRun = async (prefix: string) => {
  for await (const { workflowId } of system.temporal.workflow.list())
    if (workflowId.startsWith(prefix)) return workflowId;
};

describe('requests', () => {
  test('a decision obeys the policy as one in Slack does', async () => {
    const person = system.newPerson();
    const request = await ask(`add ${person.email}`, { from: ada, platform: 'slack' });
    const { number } = request;
    expect([await waitingFor(abe), await waitingFor(ada), await waitingFor(eli)]).toEqual([
      [number],
      [],
      [],
    ]);

    await expect(decide(eli, number, 'approve')).rejects.toMatchObject(
      refusal(403, 'not an approver'),
    );
    await expect(decide(ada, number, 'approve')).rejects.toMatchObject(
      refusal(403, 'someone else must approve'),
    );
    // Abe is an approver only through his Slack group.
    const approval = () => decide(abe, number, 'approve', { idempotencyKey: 'once' });
    expect(await approval()).toMatchObject({
      status: 'done',
      request: { approvals: [{ email: abe.email }] },
    });
    await request.told('Approved by Abe Lindqvist. Added');
    await request.card('Added to');
    expect((await approval()).status).toBe('done');
    await expect(decide(ada, number, 'reject')).rejects.toMatchObject(refusal(409, 'past that'));
    expect(addCalls(person)).toHaveLength(1);

    const { timeline } = await call(max, 'getRequest', { params: { number } });
    expect(timeline.map(({ action, via }) => [action, via])).toEqual([
      ['open', 'slack'],
      ['deny', 'console'],
      ['deny', 'console'],
      ['approve', 'console'],
      ['apply', null],
    ]);
    await system.keepHistory('console-order', await latestRun('order-'));
    await system.keepHistory('standing', await latestRun('standing-'));
  });

  test('one person in the console and in Teams is not a quorum of two', async () => {
    const person = system.newPerson();
    const request = await ask(`add ${person.email}`, { team: design });
    await request.press('Approve', abe);
    await request.card('1 more approval');
    expect(await waitingFor(abe)).not.toContain(request.number);
    await expect(decide(abe, request.number, 'approve')).rejects.toMatchObject({ status: 409 });
    await decide(ada, request.number, 'approve');
    await eventually('the member', () => isMember(person, design));
  });

  test("an admin's token with a lower role is no admin, and a leaver's is nothing", async () => {
    const { number } = await ask(`add ${system.newPerson().email}`);
    const cancel = { params: { number }, body: { verb: 'cancel' } };
    const lowered = await system.stack.clientFor(OWNER, 'approver');
    await expect(lowered.call('decideRequest', cancel)).rejects.toMatchObject({ status: 403 });
    await call({ email: OWNER }, 'decideRequest', cancel);

    const leaver = system.newPerson({ email: LEAVER });
    const client = await system.as(leaver);
    system.sim.directory.deactivate(leaver);
    await expect(client.call('listRequests', {})).rejects.toMatchObject(
      refusal(403, 'closed the account'),
    );
  });

  test('of an approval and a rejection at once, one is told that it lost', async () => {
    const { number } = await ask(`add ${system.newPerson().email}`);
    const results = await Promise.allSettled([
      decide(abe, number, 'approve'),
      decide(ada, number, 'reject'),
    ]);
    expect(results.map(({ value, reason }) => value?.status ?? reason.status).sort()).toEqual([
      409,
      'done',
    ]);
  });

  test('creation is idempotent, and posts the usual card', async () => {
    const people = [system.newPerson({ name: 'Zoë 100%_sure' }), system.newPerson()];
    const until = new Date(Date.now() + 2 * 86_400_000).toISOString();
    const body = {
      change: 'add',
      team: 'ENG',
      emails: people.map(({ email }) => email.toUpperCase()),
      until,
    };
    const create = (changes = {}, idempotencyKey = 'k') =>
      call(rita, 'createRequests', { body: { ...body, ...changes }, idempotencyKey });

    const [first, second] = await Promise.all([create(), create()]);
    expect(first.requests).toMatchObject(
      people.map(({ email }) => ({ subject: { email }, via: 'console' })),
    );
    expect(second.requests.map(({ number }) => number)).toEqual(
      first.requests.map(({ number }) => number),
    );
    await expect(create({ reason: 'other' })).rejects.toMatchObject(
      refusal(422, 'Idempotency-Key'),
    );
    await expect(create({}, 'k2')).rejects.toMatchObject(refusal(409, 'Already requested'));
    await expect(create({ team: 'nope' })).rejects.toMatchObject(
      refusal(400, 'Engineering and Design'),
    );
    await expect(create({ until: '2001-01-01T00:00:00Z' })).rejects.toMatchObject(
      refusal(400, 'future'),
    );
    const card = await eventually('a card', () =>
      system.sim.slack
        .messages({ channel: cast.slack.adminChannel })
        .find(({ plainText }) => plainText.includes(people[0].email)),
    );
    expect(card.plainText).toContain('the console');

    const [{ number }, other] = first.requests;
    await system.sim.slack.click({ from: abe, message: card, button: 'Approve' });
    await eventually(
      'timed access',
      async () => (await call(max, 'getOverview')).endingSoon.items[0]?.number === number,
    );
    expect((await decide(rita, other.number, 'cancel')).request.state).toBe('cancelled');

    const found = async (query) =>
      (await call(max, 'listRequests', { query })).items.map((item) => item.number);
    expect(await found({ search: 'ZOË 100%_' })).toEqual([number]);
    expect(await found({ search: '100%s' })).toEqual([]);
    expect(await found({ endingWithinDays: 3 })).toEqual([number]);
    expect(await found({ endingWithinDays: 1 })).toEqual([]);
    expect(await found({ state: 'cancelled', team: engineering.name, limit: 1 })).toEqual([
      other.number,
    ]);
  });

  test('a blocked request is listed as failed, and can be retried', async () => {
    const person = system.newPerson();
    const request = await ask(`add ${person.email}`);
    system.sim.faults.add({ operation: 'graph.addMember', fault: { kind: 'error', status: 403 } });
    await decide(abe, request.number, 'approve');
    await request.card('To fix');
    expect((await call(max, 'getOverview')).failedRequests).toMatchObject({
      total: 1,
      items: [{ verbs: ['retry', 'cancel'] }],
    });
    await decide(ada, request.number, 'retry');
    await eventually('the member', () => isMember(person));
  });

  test('pages hold every request once', async () => {
    const { items: all } = await call(max, 'listRequests');
    const paged = [];
    for (let cursor, pages = 0; cursor !== null && pages < 10; pages++) {
      const page = await call(max, 'listRequests', { query: { limit: 2, cursor } });
      paged.push(...page.items.map(({ number }) => number));
      cursor = page.nextCursor;
    }
    expect(all.length).toBeGreaterThan(4);
    expect(paged).toEqual(all.map(({ number }) => number));
    await expect(call(max, 'getRequest', { params: { number: 999 } })).rejects.toMatchObject(
      refusal(404),
    );
  });
});

describe('tasks', () => {
  const ended = (number: number) => system.finished(`coding-${number}`);

  test('one is started, read and continued, by those whom coding.allow names', async () => {
    const { text } = coding(system).prepare({
      ...samples.node.scripts.simple,
      task: 'fix a typo in the README',
    });
    const create = (person, repository, idempotencyKey) =>
      call(person, 'createTask', { body: { text, repository }, idempotencyKey });
    await expect(create(ravi, 'web')).rejects.toMatchObject(refusal(403, 'coding.allow'));
    await expect(create(rita)).rejects.toMatchObject(refusal(409, 'Which repository?'));
    await expect(create(rita, 'nope')).rejects.toMatchObject(refusal(409, 'nope'));
    const { task } = await create(rita, 'Web', 't');
    expect((await create(rita, 'Web', 't')).task.number).toBe(task.number);
    await ended(task.number);

    const params = { number: task.number };
    const [pull, ...others] = system.sim.github.pulls('web');
    expect(others).toEqual([]);
    expect(await call(max, 'getTask', { params })).toMatchObject({
      state: 'success',
      branch: pull.head,
      requester: { email: rita.email },
    });
    expect((await call(max, 'readDiff', { params })).patch).toMatch(/^\+.*passwords/m);
    const { items } = await call(max, 'readTranscript', { params });
    const types = items.flatMap(({ parts }) => parts.map(({ type }) => type));
    expect(types).toEqual(
      expect.arrayContaining(['step', 'thinking', 'tool-call', 'tool-result', 'text']),
    );
    expect((await call(max, 'readTranscript', { params, query: { cursor: '2' } })).items).toEqual(
      items.slice(3),
    );
    expect((await call(max, 'getOverview')).budget.spent).toBeGreaterThan(0);

    await expect(call(rita, 'stopTask', { params })).rejects.toMatchObject(
      refusal(409, 'has ended'),
    );
    const next = await call(abe, 'messageTask', { params, body: { text: 'fix the wording too' } });
    await ended(next.task.number);
    expect(await call(max, 'getTask', { params: { number: next.task.number } })).toMatchObject({
      continues: task.number,
      repository: 'web',
    });
  });

  test('one from chat is steered and stopped, and its thread is told', async () => {
    system.sim.faults.add({
      operation: 'anthropic.messages',
      fault: { kind: 'hold', at: 'before' },
    });
    const task = await coding(system).start({ task: 'rename the helper in api', steps: {} });
    const params = { number: await task.number() };
    const steered = await call(abe, 'messageTask', { params, body: { text: 'keep it short' } });
    expect(steered).toMatchObject({ task: params, message: expect.stringContaining('Passed on') });
    expect((await call(max, 'listTasks', { query: { state: 'running' } })).items).toMatchObject([
      params,
    ]);
    await expect(call(ravi, 'stopTask', { params })).rejects.toMatchObject({ status: 403 });
    await call(abe, 'stopTask', { params });
    expect(await task.ending()).toContain('Stopped by Abe');
  });
});

describe('analytics', () => {
  const analytics = new Analytics(system);

  test.each([
    ['slack', 'Alpha'],
    ['teams', 'Beta'],
  ])('a channel in %s is announced and read, then disabled', async (platform, team) => {
    await analytics.schedule.pause();
    const members = analytics.people(10);
    const room = analytics.room(members, { platform });
    const body = { platform, channel: idOf(room), teamsTeam: engineering.teamsTeamId, team };
    if (platform === 'slack') {
      system.newPerson({ email: LEAD });
      await expect(call(ada, 'enableChannel', { body })).rejects.toMatchObject(
        refusal(409, 'Accept the terms'),
      );
      await expect(call(ada, 'acceptTerms', { body: { version: 0 } })).rejects.toMatchObject({
        status: 409,
      });
      await call(ada, 'acceptTerms', { body: { version: (await call(ada, 'getTerms')).version } });
    }
    await call(ada, 'enableChannel', { body });
    await analytics.askInVain(room, members);
    await analytics.schedule.run();

    const [{ id }] = (await call(max, 'listChannels')).items;
    await call(ada, 'disableChannel', { params: { id } });
    await analytics.post(room, members[0], 'Hello.');
    expect((await analytics.counts(team)).message).toBe(10);
    const said = () =>
      system.sim[platform].messages({ channel: idOf(room) }).filter(({ fromBot }) => fromBot);
    await eventually('both notices', () => said().length === 2);
    expect(said().map(({ plainText }) => /turned (on|off)/.exec(plainText)[1])).toEqual([
      'on',
      'off',
    ]);
  });

  test('figures are for owners and admins', async () => {
    const lead = { email: LEAD };
    const teamsOf = async (person) =>
      (await call(person, 'listAnalyticsTeams')).items.map(({ name }) => name);
    expect([await teamsOf(ada), await teamsOf(lead), await teamsOf(abe)]).toEqual([
      ['Alpha', 'Beta'],
      ['Alpha'],
      [],
    ]);
    const params = { team: 'alpha' };
    const { items } = await call(lead, 'listScores', { params });
    expect(items).toMatchObject([
      { from: monday, scores: { load: 100 } },
      { scores: null, withheld: { reason: 'too_few_authors' } },
    ]);

    const { report } = await call(lead, 'getLatestReport', { params });
    const vote = { params: { number: report.number }, body: { rule: 'open-loops' } };
    for (const [name, input] of [
      ['listScores', { params }],
      ['getLatestReport', { params }],
      ['markNotUseful', vote],
    ]) {
      await expect(call(abe, name, input)).rejects.toMatchObject({ status: 403 });
    }
    await call(lead, 'markNotUseful', vote);
    expect((await call(lead, 'getLatestReport', { params })).report.insights).toMatchObject([
      { notUseful: true },
    ]);
    await call(lead, 'setReportMail', { body: { wanted: false } });
    expect(await call(lead, 'getReportMail')).toEqual({ wanted: false });
  });

  test('an admin exports, and asks for and cancels a deletion', async () => {
    const exported = await (await (await system.as(ada)).send('exportAnalytics', {})).text();
    expect(
      exported
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).table),
    ).toContain('analytics_scores');
    const params = { team: 'Beta' };
    const { deletionDueAt } = await call(ada, 'requestDeletion', { params });
    expect((await call(ada, 'listAnalyticsTeams')).items[1]).toMatchObject({ deletionDueAt });
    await call(ada, 'cancelDeletion', { params });
    expect((await call(ada, 'listAnalyticsTeams')).items[1].deletionDueAt).toBeNull();
  });
});

test('with no worker, a decision is accepted, and is carried out later', async () => {
  const person = system.newPerson();
  const { number } = await ask(`add ${person.email}`);
  await system.stack.worker.stop();
  const response = await (
    await system.as(abe)
  ).send('decideRequest', { params: { number }, body: { verb: 'approve' } });
  expect([response.status, (await response.json()).status]).toEqual([202, 'accepted']);
  await system.stack.worker.start();
  await eventually('the member', () => isMember(person));
});
