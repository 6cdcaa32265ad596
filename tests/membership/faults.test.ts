import { eventually } from '@rookery/cli/stack';
import { cast } from '@rookery/simulator';
import { membership, Request } from '../support/membership';
import { useSystem } from '../support/system';

const system = useSystem();
const { ask, say, converse, requestsIn, isMember, addCalls } = membership(system);
const { rita, ada } = cast.people;
const { engineering, design } = cast.teams;

const health = async (path = '') => fetch(`${system.stack.apiUrl}/health${path}`);
const sendsTo = (thread: string) =>
  system.sim.calls.filter(
    ({ operation, request }) =>
      operation === 'teams.send' && decodeURIComponent(request.path).includes(thread),
  );

afterEach(() => {
  system.sim.faults.clear();
  system.sim.graph.switches.channelReadAllowed = true;
});

describe('a message delivered again', () => {
  test('by Teams gives one card and one reply', async () => {
    const conversation = converse();
    const delivery = await conversation.say(`add ${system.newPerson().email}`);
    await delivery.redeliver();
    const [request] = await requestsIn(conversation);
    await system.answered();
    expect((await delivery.redeliver()).status).toBe(200);
    await system.answered();

    await request.card();
    expect(request.cards()).toHaveLength(1);
    expect(conversation.replies()).toHaveLength(1);
  });

  test('by Slack, as message and app_mention and under new event ids, is one command', async () => {
    const conversation = converse({ platform: 'slack' });
    const delivery = await conversation.say(`add ${system.newPerson().email}`);
    await Promise.all(
      [{ as: 'message' }, { newId: true }, { as: 'message', newId: true }].map((options) =>
        delivery.redeliver(options),
      ),
    );
    const [request] = await requestsIn(conversation);
    await system.answered();

    await request.card();
    expect(request.cards()).toHaveLength(1);
    expect(conversation.replies()).toHaveLength(1);
  });
});

describe('an answer that is lost', () => {
  test.each([
    ['Slack, by a reset', engineering, 'slack.chat.postMessage', {}],
    [
      'Slack, by an internal error',
      engineering,
      'slack.chat.postMessage',
      { code: 'internal_error' },
    ],
    ['Teams, by a 502', design, 'teams.send', { status: 502 }],
  ] as const)(
    'to a card in %s leaves one card, which still gets updated',
    async (_, team, operation, how) => {
      const fault = system.sim.faults.add({
        operation,
        when: ({ request }) => JSON.stringify(request.body).includes('Requester'),
        fault: { kind: 'lost-answer', ...how },
      });
      const request = await ask(`add ${system.newPerson().email}`, { team });
      await request.press('Approve', ada);
      await request.finished();

      expect(fault.hits).toBe(1);
      expect(request.cards().map(({ plainText }) => plainText)).toEqual([
        expect.stringContaining('Added to'),
      ]);
    },
  );

  test.each([true, false])(
    'to a Teams reply causes no resend (channel readable: %s)',
    async (readable) => {
      system.sim.graph.switches.channelReadAllowed = readable;
      system.sim.faults.add({
        operation: 'teams.send',
        fault: { kind: 'lost-answer', status: 503 },
      });
      const conversation = await say('help');
      await system.answered();
      expect(sendsTo(conversation.thread)).toHaveLength(1);
      expect(conversation.replies()).toHaveLength(1);
    },
  );
});

test('a Teams reply that failed before it arrived is sent again, after a look at the thread', async () => {
  system.sim.faults.add({ operation: 'teams.send', fault: { kind: 'error', status: 503 } });
  const conversation = await say('help');
  await system.answered();
  expect(sendsTo(conversation.thread).map(({ status }) => status)).toEqual([503, 201]);
  expect(conversation.replies()).toHaveLength(1);
});

test('a rate limit is waited out for as long as the service asks', async () => {
  const person = system.newPerson();
  system.sim.faults.add({
    operation: 'graph.addMember',
    fault: { kind: 'rate-limit', retryAfterSeconds: 3 },
  });
  const request = await ask(`add ${person.email}`);
  await request.press('Approve', ada);
  await request.told('Added to');
  const [refused, accepted] = addCalls(person);
  expect(accepted.at - refused.at).toBeGreaterThanOrEqual(3000);
});

test.each([
  ['card', 'Requester'],
  ['reply', 'Request #'],
])('a rate limit on the first try at a %s is waited out too', async (kind, words) => {
  const { email } = system.newPerson();
  const isIt = ({ operation, request: { body } }) =>
    operation === 'slack.chat.postMessage' &&
    Boolean(body.thread_ts) === (kind === 'reply') &&
    [email, words].every((part) => JSON.stringify(body).includes(part));
  system.sim.faults.add({
    operation: 'slack.chat.postMessage',
    when: isIt,
    fault: { kind: 'rate-limit', retryAfterSeconds: 2 },
  });
  await (await ask(`add ${email}`, { platform: 'slack' })).card();
  const [refused, accepted, ...more] = system.sim.calls.filter(isIt);
  expect([refused.status, accepted.status, more]).toEqual([429, 200, []]);
  expect(accepted.at - refused.at).toBeGreaterThanOrEqual(2000);
});

test('a card whose workflow a crash kept from starting can be approved, or cancelled', async () => {
  const people = [system.newPerson(), system.newPerson()];
  const holds = people.map(({ email }) =>
    system.sim.faults.add({
      operation: 'slack.chat.postMessage',
      when: ({ request }) => JSON.stringify(request.body).includes(email),
      fault: { kind: 'hold', at: 'after' },
    }),
  );
  const conversations = await Promise.all(people.map(({ email }) => say(`add ${email}`)));
  const cards = await Promise.all(holds.map(({ reached }) => reached));
  await system.stack.worker.kill();
  for (const hold of holds) hold.drop();
  const [approved, cancelled] = cards.map(({ request }, index) => {
    const number = Number(/Request #(\d+)/.exec(JSON.stringify(request.body))![1]);
    return new Request(system, conversations[index], number);
  });
  await expect(system.temporal.workflow.getHandle(approved.workflowId).describe()).rejects.toThrow(
    'not found',
  );

  await approved.press('Approve', ada);
  await say(`cancel ${cancelled.number}`);
  await system.stack.worker.start();

  await approved.card('Added to');
  await cancelled.card('Cancelled');
  for (const request of [approved, cancelled]) {
    await request.finished();
    await requestsIn(request.conversation);
    expect(request.cards()).toHaveLength(1);
  }
  expect(people.map((person) => addCalls(person).length)).toEqual([1, 0]);
  // The receipt comes late, and must not tell the outcome a second time.
  const { conversation } = approved;
  await eventually('the receipt', () => conversation.replies().length === 2);
  expect(
    conversation.replies().filter(({ plainText }) => /Approved by/.test(plainText)),
  ).toHaveLength(1);
});

test('a Slack outage after the approval holds up neither Graph nor the answer in Teams', async () => {
  const request = await ask(`add ${system.newPerson().email}`);
  const outage = system.sim.faults.add({
    operation: 'slack.chat.update',
    times: 100,
    fault: { kind: 'error', status: 503 },
  });
  await request.press('Approve', ada);
  await request.told('Added to');
  expect(request.cards()[0].plainText).toContain('Waiting for approval');
  outage.remove();
  await request.card('Added to');
});

test('the requester is told when the card cannot be posted', async () => {
  system.sim.faults.add({
    operation: 'slack.chat.postMessage',
    fault: { kind: 'error', code: 'not_in_channel' },
    times: 2, // The first try, and the request's own.
  });
  await (await ask(`add ${system.newPerson().email}`)).told('cannot post in the approval channel');
  await eventually('the remedy in the log', async () =>
    (await system.logs()).includes('invite the app'),
  );
});

test('a notice that needs an operator is sent once they have mended the fault', async () => {
  const request = await ask(`add ${system.newPerson().email}`, { platform: 'slack' });
  await request.card();
  const revoked = system.sim.faults.add({
    operation: 'slack.chat.postMessage',
    when: (call) => JSON.stringify(call.request.body).includes('Added to'),
    fault: { kind: 'error', code: 'token_revoked' },
  });
  await request.press('Approve', ada);
  await request.finished();

  expect(revoked.hits).toBe(1);
  expect(request.conversation.replies().slice(1)).toMatchObject([
    { plainText: expect.stringContaining('Added to') },
  ]);
});

test.each([
  ['slack', engineering],
  ['teams', design],
] as const)('a card deleted in %s is posted again, and works', async (platform, team) => {
  const operation = 'graph.addMember';
  const throttle = system.sim.faults.add({
    operation,
    times: Infinity,
    fault: { kind: 'rate-limit', retryAfterSeconds: 1 },
  });
  system.sim.faults.add({ operation, fault: { kind: 'error', status: 403 } });
  const request = await ask(`add ${system.newPerson().email}`, { team });
  await request.press('Approve', ada);
  const card = await request.card('Making the change');
  await system.sim[platform].delete({
    channel: card.channel,
    id: 'ts' in card ? card.ts : card.id,
  });
  expect(request.cards()).toEqual([]);
  throttle.remove();

  await request.press('Retry', ada);
  await request.finished();
  expect(request.cards().map(({ plainText }) => plainText)).toEqual([
    expect.stringContaining('Added to'),
  ]);
});

test('a worker killed between approval and Graph, or between Graph and its record, adds once', async () => {
  const cases = await Promise.all(
    (['before', 'after'] as const).map(async (at) => {
      const person = system.newPerson();
      const hold = system.sim.faults.add({
        operation: 'graph.addMember',
        when: ({ request }) => JSON.stringify(request.body).includes(person.directoryId),
        fault: { kind: 'hold', at },
      });
      const request = await ask(`add ${person.email}`);
      await request.press('Approve', ada);
      await hold.reached;
      return { at, person, hold, request };
    }),
  );
  await system.stack.worker.kill();
  for (const { hold } of cases) hold.drop();
  expect(cases.map(({ person }) => isMember(person))).toEqual([false, true]);
  await system.stack.worker.start();

  for (const { at, person, request } of cases) {
    await request.finished();
    await request.told('Added to Engineering');
    expect(isMember(person)).toBe(true);
    // The call that was held before its effect never reached Graph.
    expect(addCalls(person)).toHaveLength(at === 'before' ? 2 : 1);
    expect(request.conversation.replies()).toHaveLength(2);
  }
  await system.keepHistory('request-worker-killed', cases[0].request.workflowId);
});

test('a message and a click that arrive while Temporal is down are carried out later', async () => {
  const [waiting, newcomer] = [system.newPerson(), system.newPerson()];
  const earlier = await ask(`add ${waiting.email}`);
  await earlier.card();
  await system.answered();
  await system.stack.temporal.kill();

  await earlier.press('Approve', ada); // Both expect a 200.
  const conversation = await say(`add ${newcomer.email}`);
  expect((await health('/ready')).status).toBe(200);
  expect(await (await health()).json()).toMatchObject({
    status: 'degraded',
    temporal: 'down',
    inbox: { waiting: 2 },
  });
  // The API goes too, so the inbox is all that remembers them.
  await system.stack.api.kill();
  await Promise.all([system.stack.api.start(), system.stack.temporal.start()]);

  await earlier.told('Added to');
  await (await requestsIn(conversation))[0].card(newcomer.email);
  expect(addCalls(waiting)).toHaveLength(1);
});

test('nothing is acknowledged while PostgreSQL is down, and the redelivery is taken', async () => {
  await system.stack.postgres.stop();
  const delivery = await system.sim.teams.mention({ from: rita, team: engineering, text: 'help' });
  expect(delivery.status).toBe(503);
  expect([(await health('/ready')).status, (await health('/live')).status]).toEqual([503, 200]);

  await system.stack.postgres.start();
  expect((await delivery.redeliver()).status).toBe(200);
  await eventually('a reply', () => sendsTo(delivery.id).length === 1);
});

test('a worker that is asked to stop finishes its call first', async () => {
  const person = system.newPerson();
  const hold = system.sim.faults.add({
    operation: 'graph.addMember',
    fault: { kind: 'hold', at: 'before' },
  });
  const request = await ask(`add ${person.email}`);
  await request.press('Approve', ada);
  await hold.reached;

  const { exited } = await system.stack.worker.start();
  const stopped = system.stack.worker.stop();
  await eventually('the drain', async () =>
    (await system.logs()).includes('"service":"worker","msg":"Draining"'),
  );
  hold.release();
  await stopped;
  expect(await exited).toEqual({ code: 0, signal: null });
  expect(
    await system.sql('SELECT state FROM membership_requests WHERE number = $1', [request.number]),
  ).toEqual([{ state: 'added' }]);

  await system.stack.worker.start();
  await request.told('Added to');
});

describe('an operator', () => {
  test('who cancels a run in Temporal closes its card and tells the requester', async () => {
    const request = await ask(`add ${system.newPerson().email}`);
    await request.card();
    await system.temporal.workflow.getHandle(request.workflowId).cancel();
    await request.told('An operator stopped it');
    expect((await request.card('Cancelled')).buttons).toEqual([]);
    expect((await system.finished(request.workflowId)).status.name).toBe('CANCELLED');
  });

  test('who terminates a run does not block the person for ever', async () => {
    const person = system.newPerson();
    const request = await ask(`add ${person.email}`);
    await request.card();
    await system.temporal.workflow.getHandle(request.workflowId).terminate();
    await request.press('Approve', ada);
    await request.told('Please ask again');
    expect(addCalls(person)).toEqual([]);
    await (await ask(`add ${person.email}`)).card();
  });

  test('who terminates an approved run leaves a request that `cancel` closes', async () => {
    const person = system.newPerson();
    system.sim.faults.add({
      operation: 'graph.addMember',
      fault: { kind: 'rate-limit', retryAfterSeconds: 600 },
    });
    const request = await ask(`add ${person.email}`);
    await request.press('Approve', ada);
    await eventually('the refusal', () => addCalls(person)[0]?.status);
    await system.temporal.workflow.getHandle(request.workflowId).terminate();

    await (await say(`cancel ${request.number}`)).told(`Request #${request.number} is closed.`);
    await request.told('An operator terminated its workflow');
    await request.card('Failed');
    await (await ask(`add ${person.email}`)).card('Waiting for approval');
  });

  test('who terminates timed access lets `cancel` close it, which it otherwise cannot', async () => {
    const person = system.newPerson();
    const request = await ask(`add ${person.email} for 2 weeks`);
    await request.press('Approve', ada);
    await request.told('Added to');
    const cancel = () => say(`cancel ${request.number}`, { from: ada });
    await (await cancel()).told('is past that, so nothing changed');
    await system.temporal.workflow.getHandle(request.workflowId).terminate();

    await (await cancel()).told(`Request #${request.number} is closed.`);
    await request.told('They are still in Engineering, and Rookery will not remove them.');
    expect(isMember(person)).toBe(true);
  });
});
