import { eventually, linkSampleOwner, samplePolicy } from '@rookery/cli/stack';
import { cast } from '@rookery/simulator';
import { membership, type Request } from '../support/membership';
import { useSystem } from '../support/system';

const system = useSystem({
  policy() {
    const policy = samplePolicy();
    return { ...policy, membership: { ...policy.membership!, guestWait: '2m' } };
  },
});
const { ask, isMember, addCalls } = membership(system);
const { rita, ada, abe, max } = cast.people;
const { engineering, design } = cast.teams;
const DAY_MS = 86_400_000;

const invitations = (email: string) =>
  system.sim.calls.filter(
    ({ operation, request }) =>
      operation === 'graph.invite' && request.body.invitedUserEmailAddress === email,
  );

const changesTo = (person: { email: string }) =>
  system.sim.graph.changes.filter(({ email }) => email === person.email).map(({ kind }) => kind);

async function approved(...args: Parameters<typeof ask>) {
  const request = await ask(...args);
  await request.press('Approve', ada);
  return request;
}

const callsTo = (operation: string, about: string) =>
  system.sim.calls.filter(
    (call) =>
      call.operation === operation &&
      call.status &&
      decodeURIComponent(JSON.stringify(call.request)).includes(about),
  );

/** Leaves an add in doubt: Graph's answer is no proof either way, and the team cannot be read back. */
async function heldUpInDoubt(request: Request, kind: 'lost-answer' | 'error') {
  const add = system.sim.faults.add({ operation: 'graph.addMember', fault: { kind, status: 503 } });
  system.sim.faults.add({
    operation: 'graph.listMembers',
    when: () => add.hits > 0,
    fault: { kind: 'error', status: 403 },
  });
  await request.press('Approve', ada);
  await request.card('Held up');
}

/** Approves one second of access, and has Graph refuse its removal. */
async function overdue(email: string) {
  system.sim.faults.add({ operation: 'graph.removeMember', fault: { kind: 'error', status: 403 } });
  const request = await approved(`add ${email} for 1 second`);
  await request.card('the removal is held up');
  return request;
}

afterEach(() => {
  system.sim.faults.clear();
  Object.assign(system.sim.graph.switches, { replicationMs: 0, guestsNeverAppear: false });
});

describe('linking an account', () => {
  const start = () => `${system.stack.apiUrl}/auth/microsoft`;

  test('is for admins only', async () => {
    expect(await system.sim.entra.signIn(start(), abe)).toMatchObject({
      status: 403,
      body: expect.stringContaining('not among the admins'),
    });
    expect(await system.sql('SELECT FROM linked_accounts')).toEqual([]);
  });

  test('uses PKCE, and refuses a callback without its own state and cookie', async () => {
    const begun = await fetch(start(), { redirect: 'manual' });
    const authorize = new URL(begun.headers.get('location')!);
    const cookie = begun.headers.getSetCookie()[0].split(';')[0];
    expect(authorize.searchParams.get('code_challenge_method')).toBe('S256');

    authorize.searchParams.set('login_hint', ada.email);
    const callback = new URL(
      (await fetch(authorize, { redirect: 'manual' })).headers.get('location')!,
    );
    expect((await fetch(callback)).status).toBe(400);
    callback.searchParams.set('state', 'other');
    expect((await fetch(callback, { headers: { cookie } })).status).toBe(400);
    expect(await system.sql('SELECT FROM linked_accounts')).toEqual([]);
  });

  test('is asked for when a guest needs it, and the approval is not lost', async () => {
    const guest = { email: 'first@partner.test' };
    const request = await approved(`add ${guest.email}`);
    expect((await request.card(start())).buttons).toEqual(['Retry', 'Give up']);
    await request.told('Held up');
    expect(invitations(guest.email)).toEqual([]);

    await request.press('Retry', rita);
    await request.whispered(rita, 'Only an approver or an admin');
    await linkSampleOwner(system.stack);
    await request.press('Retry', abe);
    await request.finished();
    await request.told('Approved by Ada Okafor. Added');
    expect(isMember(guest)).toBe(true);
    await system.keepHistory('request-retried', request.workflowId);
  });
});

describe('a guest', () => {
  beforeAll(() => linkSampleOwner(system.stack));

  const refusedTwice = (email: string) =>
    eventually('a 404 and a 400', () => {
      const guest = system.sim.directory.find('email', email);
      return guest && addCalls(guest).some(({ status }) => status === 400);
    });

  test('is marked on the card, invited once, and added once the directory has caught up', async () => {
    system.sim.graph.switches.replicationMs = DAY_MS;
    const request = await ask('add slow@partner.test');
    await request.card('Guest from outside');
    await request.press('Approve', ada);
    await refusedTwice('slow@partner.test');
    system.sim.graph.switches.replicationMs = 0;
    await request.told('accept the invitation');

    expect(isMember({ email: 'slow@partner.test' })).toBe(true);
    expect(invitations('slow@partner.test')).toHaveLength(1);
    const statuses = system.sim.calls
      .filter(({ operation }) => operation === 'graph.addMember')
      .map(({ status }) => status);
    expect(statuses).toEqual(expect.arrayContaining([404, 400, 201]));
  });

  test('is invited once when the answer is lost while the directory lags', async () => {
    system.sim.graph.switches.replicationMs = DAY_MS;
    const lost = system.sim.faults.add({
      operation: 'graph.invite',
      fault: { kind: 'lost-answer' },
    });
    const request = await approved('add lost@partner.test');
    const { at } = await lost.reached;
    await eventually('a search in vain, later than most effects take to show', () =>
      callsTo('graph.findUsers', 'lost@partner.test').some((call) => call.at > at + 2000),
    );
    system.sim.graph.switches.replicationMs = 0;
    await request.told('Added to');
    expect(invitations('lost@partner.test')).toHaveLength(1);
  });

  test('is invited once for two teams', async () => {
    system.sim.graph.switches.replicationMs = 2000;
    const requests = await Promise.all(
      [engineering, design].map((team) => ask('add both@partner.test', { team })),
    );
    await Promise.all(requests.map((request) => request.press('Approve', ada)));
    await Promise.all(requests.map((request) => request.told('Added to')));
    expect(invitations('both@partner.test')).toHaveLength(1);
  });

  test('who never appears is a visible failure at the deadline, and never "added"', async () => {
    system.sim.graph.switches.guestsNeverAppear = true;
    const request = await approved('add ghost@partner.test');
    await refusedTwice('ghost@partner.test');
    await system.sql(
      `UPDATE membership_requests SET progress = jsonb_set(progress, '{invitation,at}', $2) WHERE number = $1`,
      [request.number, Date.now() - 120_000],
    );
    await request.card('has not appeared in the directory after 2 minutes');
    await request.press('Give up', ada);
    await request.finished();

    await request.told('Cancelled by Ada Okafor');
    expect(JSON.stringify([request.cards(), request.conversation.replies()])).not.toContain(
      'Added',
    );
    expect(invitations('ghost@partner.test')).toHaveLength(1);
  });

  test('who was invited for a time is still removed after a Retry', async () => {
    const guest = { email: 'brief@partner.test' };
    const request = await overdue(guest.email);
    expect(isMember(guest)).toBe(true);
    await request.press('Retry', ada);
    await request.told('Timed access has ended. Removed from Engineering.');
    expect(isMember(guest)).toBe(false);
  });

  test('whom Graph refuses to invite ends in a failure that says so', async () => {
    system.sim.faults.add({ operation: 'graph.invite', fault: { kind: 'error', status: 400 } });
    await (
      await approved('add blocked@partner.test')
    ).told(/Failed\. Microsoft Graph answered .*400/);
  });
});

test('a member is removed on request', async () => {
  const person = system.newPerson();
  system.sim.graph.setMember(engineering, person, 'member');
  await (await approved(`remove ${person.email}`)).told('Removed from Engineering');
  expect(isMember(person)).toBe(false);
});

test('a missing permission says what to fix, and Retry finishes the job', async () => {
  const person = system.newPerson();
  system.sim.faults.add({ operation: 'graph.addMember', fault: { kind: 'error', status: 403 } });
  const request = await approved(`add ${person.email}`);
  await request.card('TeamMember.ReadWrite.All');
  const notice = await eventually('a notice', () => request.notices()[0]);
  expect(notice.pings).toEqual([cast.slack.approversGroup]);

  await request.press('Retry', ada);
  await request.told('Added to');
  expect(isMember(person)).toBe(true);
});

describe('giving up', () => {
  test('on a change that is in doubt says to check the team', async () => {
    const person = system.newPerson();
    const request = await ask(`add ${person.email}`);
    await heldUpInDoubt(request, 'lost-answer');
    await request.press('Give up', ada);
    await request.told('Cancelled by Ada Okafor. Graph may have made the change all the same');
    await request.card('check the team');
    expect(isMember(person)).toBe(true);
  });

  test('on a change that Graph refused raises no doubt', async () => {
    system.sim.faults.add({ operation: 'graph.addMember', fault: { kind: 'error', status: 403 } });
    const request = await approved(`add ${system.newPerson().email}`);
    await request.press('Give up', ada);
    await request.told(/Cancelled by Ada Okafor\.$/);
  });
});

describe('access "until" a time that has passed', () => {
  const LAPSED = 'Failed. The access that was asked for had ended before it could be granted.';
  const lapse = ({ number }: Request) =>
    system.sql('UPDATE membership_requests SET access_limit = $2 WHERE number = $1', [
      number,
      { until: Date.now() - 1 },
    ]);

  test('is not granted by a late approval, and invites nobody', async () => {
    const request = await ask('add lapsed@partner.test until tomorrow');
    await lapse(request);
    await request.press('Approve', ada);
    await request.told(LAPSED);
    expect(invitations('lapsed@partner.test')).toEqual([]);
  });

  test.each([
    ['lost-answer', 'Timed access has ended. Removed', ['add', 'remove']],
    ['error', LAPSED, []],
  ] as const)('is not left or made on Retry, after a %s', async (kind, outcome, changes) => {
    const person = system.newPerson();
    const request = await ask(`add ${person.email} until tomorrow`);
    await heldUpInDoubt(request, kind);
    await lapse(request);
    await request.press('Retry', ada);
    await request.told(outcome);
    expect(changesTo(person)).toEqual(changes);
  });
});

describe('timed access', () => {
  test('ends after a warning, even when the answer to the add was lost', async () => {
    const person = system.newPerson();
    system.sim.faults.add({ operation: 'graph.addMember', fault: { kind: 'lost-answer' } });
    // A notice that the removal has overtaken is rightly dropped, so a slow machine needs this.
    const throttle = system.sim.faults.add({
      operation: 'graph.removeMember',
      times: Infinity,
      fault: { kind: 'rate-limit', retryAfterSeconds: 1 },
    });
    const request = await approved(`add ${person.email} for 6 seconds`);
    await request.told(/Access to .* ends /);
    throttle.remove();
    await request.finished();

    expect(
      request.conversation
        .replies()
        .slice(1)
        .map(({ plainText }) => plainText),
    ).toEqual([
      expect.stringContaining('Added to Engineering until'),
      expect.stringMatching(/Access to Engineering for .* ends /),
      expect.stringContaining('Timed access has ended. Removed from Engineering.'),
    ]);
    expect(changesTo(person)).toEqual(['add', 'remove']);
    expect(addCalls(person)).toHaveLength(1);
    await system.keepHistory('request-timed', request.workflowId);
  });

  test('never removes someone who became a member by other means before the approval', async () => {
    const person = system.newPerson();
    const request = await ask(`add ${person.email} for 1 second`);
    system.sim.graph.setMember(engineering, person, 'member');
    await request.press('Approve', ada);
    await request.finished();

    await request.told('Already a member');
    expect(isMember(person)).toBe(true);
    expect(addCalls(person)).toEqual([]);
  });

  test('does not undo a later, permanent request', async () => {
    const person = system.newPerson();
    const timed = await overdue(person.email);
    system.sim.graph.setMember(engineering, person, null);
    const permanent = await approved(`add ${person.email}`, { from: max });
    await permanent.told('Added to');
    await timed.press('Retry', ada);
    await timed.told(`Request #${permanent.number} had replaced it`);
    expect(isMember(person)).toBe(true);
  });
});

describe('the linked token', () => {
  test('works 91 days after linking, because the daily upkeep rotates it', async () => {
    await linkSampleOwner(system.stack);
    const request = await ask('add late@partner.test');
    system.sim.clock.advance(46 * DAY_MS);
    const upkeep = system.temporal.schedule.getHandle('rookery-upkeep');
    await upkeep.trigger();
    const { action } = await eventually('a run', async () =>
      (await upkeep.describe()).info.recentActions.at(-1),
    );
    await system.finished(action.workflow.workflowId);
    await system.keepHistory('upkeep', action.workflow.workflowId);
    system.sim.clock.advance(45 * DAY_MS);

    await request.press('Approve', ada);
    await request.told('Added to');
  });

  test('once revoked, is asked for again', async () => {
    system.sim.entra.revokeRefreshTokens();
    await (
      await approved('add revoked@partner.test')
    ).card('the linked account has been signed out');
  });

  test('like every other secret, is in no log, table or chat message', async () => {
    const { environment } = system.stack;
    const secrets = [
      ...system.sim.entra.issuedTokens,
      ...['SLACK_BOT_TOKEN', 'SLACK_SIGNING_SECRET', 'BOT_PASSWORD', 'MS_CLIENT_SECRET'].map(
        (name) => environment[name]!,
      ),
    ];
    const stored = await system.sql(
      `SELECT encode(refresh_token, 'escape') FROM linked_accounts UNION ALL SELECT details::text FROM audit_log`,
    );
    const said = system.sim.calls
      .filter(({ operation }) => /^(slack\.chat|teams\.(send|update))/.test(operation))
      .map(({ request }) => ({ ...request.body, token: undefined }));
    const haystack = (await system.logs()) + JSON.stringify([stored, said]);

    expect(secrets.length).toBeGreaterThan(10);
    expect(secrets.filter((secret) => haystack.includes(secret))).toEqual([]);
  });
});
