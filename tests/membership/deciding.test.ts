import { eventually } from '@rookery/cli/stack';
import { cast, type Team } from '@rookery/simulator';
import { membership } from '../support/membership';
import { useSystem } from '../support/system';

const { rita, ravi, ada, abe, eli, max, olga } = cast.people;
const teams: Record<string, Team> = { ...cast.teams };
const RULES = {
  engineering: { escalation: { after: '2d', to: { people: [eli.email] } } },
  design: {
    approvers: { owners: true },
    approvalChannel: { team: teams.design.teamsTeamId, channel: teams.design.teamsApprovalChannel },
  },
  vault: { quorum: 2 },
  lax: { allowSelfApproval: true },
  domains: { autoApproveDomains: ['co.test'], refuseDomains: ['*.rival.test', 'rival.test'] },
  hurried: { remindEvery: '2s', expireAfter: '7s', approvers: { people: [abe.email] } },
  tiered: { escalation: { after: '1s', to: { people: [eli.email] } } },
};

const system = useSystem({
  policy: (sim) => ({
    membership: {
      requestsPerHour: 30,
      defaults: { approvers: { slackGroups: [cast.slack.approversGroup] } },
      teams: Object.entries(RULES).map(([name, rules]) => {
        const team = (teams[name] ??= sim.directory.addTeam({ name }));
        return { name: team.name, groupId: team.groupId, channels: [team.slackChannel], ...rules };
      }),
    },
  }),
});
const { ask, say, isMember, addCalls } = membership(system);
afterEach(() => system.sim.faults.clear());

describe.each([
  ['Slack', cast.teams.engineering],
  ['Teams', cast.teams.design],
])('with approvers in %s', (platform, team) => {
  test('an approval adds the member, updates the card and tells the requester', async () => {
    const person = system.newPerson();
    const request = await ask(`add ${person.email}`, { team });
    await request.press('Approve', ada);
    await request.finished();

    expect(isMember(person, team)).toBe(true);
    expect((await request.card('Approved by Ada Okafor. Added to')).buttons).toEqual([]);
    expect((await request.told('Added to')).pings).toEqual([rita.teamsId]);
    const audit = await system.sql(
      `SELECT action, actor->>'email' AS by FROM audit_log WHERE request_number = $1 ORDER BY id`,
      [request.number],
    );
    expect(audit).toEqual([
      { action: 'open', by: rita.email },
      { action: 'approve', by: ada.email },
      { action: 'apply', by: null },
    ]);
    await system.keepHistory(`request-approved-in-${platform.toLowerCase()}`, request.workflowId);
  });

  test('a rejection carries its reason to the requester', async () => {
    const person = system.newPerson();
    const request = await ask(`add ${person.email}`, { team, platform: 'slack' });
    await request.press('Reject', abe, 'Not on this <project> & team');
    await request.finished();

    await request.told('Rejected by Abe Lindqvist. Reason: Not on this <project> & team');
    await request.card('Rejected by Abe Lindqvist');
    expect(addCalls(person)).toEqual([]);
    await system.keepHistory('request-rejected', request.workflowId);
  });

  test('anyone else is refused, privately', async () => {
    const person = system.newPerson();
    const request = await ask(`add ${person.email}`, { team });
    await request.press('Approve', max);
    await request.press('Reject', ravi);
    await request.whispered(max, 'You are not an approver');
    await request.whispered(ravi, 'You are not an approver');

    expect(request.cards()[0].revisions).toHaveLength(1);
    expect(request.notices()).toEqual([]);
    expect(addCalls(person)).toEqual([]);
  });

  test('two approvers at once give one outcome and one Graph call', async () => {
    const person = system.newPerson();
    const request = await ask(`add ${person.email}`, { team, from: ravi });
    await Promise.all([request.press('Approve', ada), request.press('Approve', abe)]);
    await request.finished();

    const { plainText } = await request.card('Added to');
    await request.whispered(plainText.includes(ada.name) ? abe : ada, 'nothing changed');
    expect(addCalls(person)).toHaveLength(1);
    expect(request.conversation.replies()).toHaveLength(2);
  });

  test.each([0, 1])('approve racing reject gives one outcome (order %i)', async (order) => {
    const person = system.newPerson();
    const request = await ask(`add ${person.email}`, { team, from: ravi });
    const presses = [() => request.press('Approve', ada), () => request.press('Reject', abe)];
    await Promise.all([presses[order](), presses[1 - order]()]);
    await request.finished();

    const approved = isMember(person, team);
    expect(addCalls(person)).toHaveLength(approved ? 1 : 0);
    const outcome = approved ? 'Approved by Ada' : 'Rejected by Abe';
    expect(request.cards()[0].plainText).toContain(outcome);
    expect(
      request.conversation
        .replies()
        .slice(1)
        .map(({ plainText }) => plainText),
    ).toEqual([expect.stringContaining(outcome)]);
  });
});

test('a card action that arrives four times under two ids is one state change', async () => {
  const person = system.newPerson();
  const request = await ask(`add ${person.email}`, { team: teams.design });
  const delivery = await request.press('Approve', ada);
  for (const newId of [false, true, true])
    expect((await delivery.redeliver({ newId })).status).toBe(200);
  await request.finished();

  expect(addCalls(person)).toHaveLength(1);
  expect(
    await system.sql(`SELECT FROM audit_log WHERE request_number = $1 AND action = 'approve'`, [
      request.number,
    ]),
  ).toHaveLength(1);
  expect(request.conversation.replies()).toHaveLength(2);
});

test('an old Teams client decides through the Action.Submit fallback', async () => {
  const request = await ask(`add ${system.newPerson().email}`, { team: teams.design });
  await system.sim.teams.click({
    from: ada,
    message: await request.card(),
    button: 'Approve',
    as: 'submit',
  });
  await request.told('Added to Design');
});

test('a click after the workflow has closed is answered privately', async () => {
  const request = await ask(`add ${system.newPerson().email}`);
  await request.press('Approve', ada);
  await request.finished();
  await request.press('Reject', abe);
  await request.whispered(abe, 'Approved by Ada Okafor');

  const [{ key }] = await system.sql('SELECT key FROM inbox ORDER BY id DESC');
  await system.finished(`click-${key}`);
  await system.keepHistory('late-click', `click-${key}`);
});

test('an expired trigger leaves the request pending, and says to press again', async () => {
  const request = await ask(`add ${system.newPerson().email}`);
  await system.sim.slack.click({
    from: ada,
    message: await request.card(),
    button: 'Reject',
    expiredTrigger: true,
  });
  expect(system.sim.slack.modal(ada)).toBeUndefined();
  expect(system.sim.slack.ephemerals(ada).at(-1)?.plainText).toContain('Press Reject again');

  await request.press('Approve', ada);
  await request.told('Added to');
});

test('someone from another workspace cannot decide', async () => {
  const person = system.newPerson();
  await (await ask(`add ${person.email}`)).press('Approve', olga);
  await eventually('a refusal', () => system.sim.slack.ephemerals(olga)[0]);
  expect(addCalls(person)).toEqual([]);
});

test('a click does not count when the approvers cannot be looked up', async () => {
  const person = system.newPerson();
  const request = await ask(`add ${person.email}`);
  system.sim.faults.add({
    operation: 'slack.usergroups.users.list',
    fault: { kind: 'error', code: 'plan_upgrade_required' },
  });
  await request.press('Approve', ada);
  await request.whispered(ada, 'I could not check that');
  expect(addCalls(person)).toEqual([]);
});

describe('self-approval', () => {
  test('is refused across platforms, unless the team allows it', async () => {
    const strict = await ask(`add ${system.newPerson().email}`, { from: ada });
    await strict.press('Approve', ada);
    await strict.whispered(ada, 'someone else must approve');

    const lax = await ask(`add ${system.newPerson().email}`, { from: ada, team: teams.lax });
    await lax.press('Approve', ada);
    await lax.told('Added to lax');
  });

  test('is recognised when the Slack profile has another address of theirs', async () => {
    const owner = system.newPerson({
      aliases: ['nickname@co.test'],
      slackEmail: 'nickname@co.test',
    });
    system.sim.graph.setMember(teams.design, owner, 'owner');
    const request = await ask(`add ${system.newPerson().email}`, {
      from: owner,
      team: teams.design,
      platform: 'slack',
    });
    await request.press('Approve', owner);
    await request.whispered(owner, 'someone else must approve');
  });

  test('is suspected when a Slack profile that the directory lacks looks like the approver', async () => {
    const owner = system.newPerson({ slackEmail: 'private@elsewhere.test' });
    system.sim.graph.setMember(teams.design, owner, 'owner');
    const person = system.newPerson();
    const request = await ask(`add ${person.email}`, {
      from: owner,
      team: teams.design,
      platform: 'slack',
    });
    await request.press('Approve', owner);
    await request.whispered(owner, 'I cannot rule out');
    expect(addCalls(person)).toEqual([]);

    await request.press('Approve', ada);
    await request.told('Approved by Ada Okafor. Added');
  });

  test('includes approving a request about oneself', async () => {
    system.sim.graph.setMember(teams.vault, abe, null);
    const request = await ask(`add ${abe.email}`, { team: teams.vault });
    await request.press('Approve', abe);
    await request.whispered(abe, 'is about you');
  });
});

test('a quorum needs different people', async () => {
  const person = system.newPerson();
  const request = await ask(`add ${person.email}`, { team: teams.vault });
  await request.press('Approve', ada);
  await request.press('Approve', ada);
  await request.press('Approve', max);
  await request.whispered(max, 'not an approver'); // Clicks are judged in order.
  await request.card('Approved by Ada Okafor. Waiting for 1 more approval.');
  expect(isMember(person, teams.vault)).toBe(false);

  await request.press('Approve', abe);
  await request.finished();
  await request.card('Approved by Ada Okafor and Abe Lindqvist. Added');
  expect(addCalls(person)).toHaveLength(1);
  await system.keepHistory('request-quorum', request.workflowId);
});

test('a domain can be approved or refused by policy alone', async () => {
  const team = teams.domains;
  const person = system.newPerson();
  const request = await ask(`add ${person.email}`, { team });
  await request.finished();
  await request.card('Approved automatically by policy. Added');
  expect(isMember(person, team)).toBe(true);
  await system.keepHistory('request-automatic', request.workflowId);

  await (
    await say('add spy@eu.rival.test', { team })
  ).told('does not admit addresses at eu.rival.test');
  await (await ask('add gil@notco.test', { team })).card('Waiting for approval');
  await (await ask(`remove ${person.email}`, { team })).card('Waiting for approval');
});

test('approvers are reminded, and then the request expires', async () => {
  const person = system.newPerson();
  const request = await ask(`add ${person.email}`, { team: teams.hurried });
  await request.finished();

  const reminders = request.notices();
  expect(reminders.length).toBeGreaterThanOrEqual(1);
  expect(reminders.length).toBeLessThanOrEqual(3);
  expect(reminders[0]).toMatchObject({
    plainText: expect.stringContaining('Reminder'),
    pings: [abe.slackId],
  });
  await request.told('Expired');
  expect((await request.card('Expired')).buttons).toEqual([]);
  await system.keepHistory('request-expired', request.workflowId);

  await request.press('Approve', abe);
  await request.whispered(abe, 'Expired');
  expect(addCalls(person)).toEqual([]);
});

test('escalation calls in approvers who could not decide before', async () => {
  const early = await ask(`add ${system.newPerson().email}`);
  await early.press('Approve', eli);
  await early.whispered(eli, 'not an approver');

  const request = await ask(`add ${system.newPerson().email}`, { team: teams.tiered });
  const notice = await eventually('an escalation', () => request.notices()[0]);
  expect(notice.pings).toEqual([eli.slackId]);
  await request.press('Approve', eli);
  await request.told('Approved by Eli Navarro');
  await request.finished();
  await system.keepHistory('request-escalated', request.workflowId);
});

test('a requester has one rate limit, whichever platform they use', async () => {
  const from = system.newPerson();
  const guests = Array.from({ length: 30 }, (_, index) => `g${index}@partner.test`);
  await (await say(`add ${guests.join(', ')}`, { from, team: teams.lax })).told('g29@partner.test');
  await (
    await say('add extra@partner.test', { from, platform: 'slack' })
  ).told('limit of 30 requests an hour');
  await ask('add extra@partner.test', { from: max });
});
