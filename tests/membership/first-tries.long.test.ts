import { cast } from '@rookery/simulator';
import { setTimeout as sleep } from 'node:timers/promises';
import { membership, Request } from '../support/membership';
import { useSystem } from '../support/system';

// A first try that runs out of time goes on running. Each test holds one for longer than that.
const system = useSystem();
const { ask, say, addCalls } = membership(system);
const { ada } = cast.people;
const hold = { kind: 'hold', at: 'before' } as const;
const mentions =
  (words: string) =>
  ({ request }) =>
    decodeURIComponent(JSON.stringify(request)).includes(words);
const requestsFor = ({ email }: { email: string }) =>
  system.sql('SELECT number, state FROM membership_requests WHERE subject_email = $1', [email]);
/** Nothing shows that a try has ended without acting. */
const timeToAct = () => sleep(2000);

afterEach(() => system.sim.faults.clear());

test('a slow first try opens no request after the requester was told that none was made', async () => {
  const person = system.newPerson();
  const lookUp = { operation: 'graph.listMembers', when: mentions(person.directoryId) } as const;
  const slow = system.sim.faults.add({ ...lookUp, fault: hold });
  system.sim.faults.add({ ...lookUp, fault: { kind: 'error', status: 403 } });
  await (await say(`add ${person.email}`)).told('No request was made');
  slow.release();
  await timeToAct();
  expect(await requestsFor(person)).toEqual([]);
});

test('a slow first try approves nothing after the approver was told that nothing changed', async () => {
  const person = system.newPerson();
  const request = await ask(`add ${person.email}`);
  const operation = 'slack.users.info';
  const slow = system.sim.faults.add({ operation, fault: hold });
  system.sim.faults.add({ operation, fault: { kind: 'error', code: 'token_revoked' } });
  await request.press('Approve', ada);
  await request.whispered(ada, 'is unchanged');
  slow.release();
  await timeToAct();
  expect(await requestsFor(person)).toMatchObject([{ state: 'pending' }]);
});

test('a slow drawing that lands late and then fails leaves no old state on the card', async () => {
  const request = await ask(`add ${system.newPerson().email}`);
  await request.card();
  const operation = 'slack.chat.update';
  const slow = system.sim.faults.add({
    operation,
    when: mentions('Making the change'),
    fault: hold,
  });
  const graph = system.sim.faults.add({ operation: 'graph.addMember', fault: hold });
  await request.press('Approve', ada);
  await Promise.all([slow.reached, graph.reached]);
  graph.release();
  await request.told('Added to');
  await sleep(3000); // Past a retry's usual pause, and short of the call's own deadline.

  const repair = system.sim.faults.add({ operation, fault: { kind: 'error', status: 503 } });
  slow.release();
  await repair.reached;
  await request.finished();
  expect(request.cards()[0].plainText).toContain('Added to');
});

test('a request that was left with no workflow gets one when someone asks again', async () => {
  const person = system.newPerson();
  const card = system.sim.faults.add({
    operation: 'slack.chat.postMessage',
    when: mentions(person.email),
    fault: hold,
  });
  const conversation = await say(`add ${person.email}`);
  await card.reached;
  const [{ workflow_id }] = await system.sql('SELECT workflow_id FROM inbox ORDER BY id DESC');
  await system.temporal.workflow.getHandle(workflow_id).terminate();
  card.drop();

  await (await say(`add ${person.email}`)).told('Already requested');
  const [{ number }] = await requestsFor(person);
  const request = new Request(system, conversation, number);
  await request.press('Approve', ada);
  await request.finished();
  expect([request.cards().length, addCalls(person).length]).toEqual([1, 1]);
});
