import { eventually } from '@rookery/cli/stack';
import { cast } from '@rookery/simulator';
import { membership } from '../support/membership';
import { useSystem } from '../support/system';

const system = useSystem();
const { ask, say, converse, requestsIn, isMember } = membership(system);
const { rita, ravi, ada, max, ann, sean, dee, olga } = cast.people;
const { engineering, design } = cast.teams;

const cardsNaming = (text: string) =>
  system.sim.slack
    .messages({ channel: cast.slack.adminChannel })
    .filter(({ plainText }) => plainText.includes(text));

test('several people get one request each, and one reply that lists the numbers', async () => {
  const people = [system.newPerson(), system.newPerson(), system.newPerson()];
  const conversation = await say(
    `add ${people[0].email}, ${people[1].email} and ${people[2].email}`,
  );
  const requests = await requestsIn(conversation);

  expect(requests).toHaveLength(3);
  for (const [index, request] of requests.entries()) await request.card(people[index].email);
  await system.answered();
  expect(conversation.replies()).toHaveLength(1);
  const [{ workflow_id }] = await system.sql('SELECT workflow_id FROM inbox ORDER BY id DESC');
  await system.keepHistory('chat-three-people', workflow_id);
});

test('the card shows who asked, when, for whom, and the original message', async () => {
  const person = system.newPerson();
  const request = await ask(`add ${person.email} for 2 weeks, she is covering the audit`);
  const { plainText, buttons, raw } = await request.card();

  expect(plainText).toContain(`Person: ${person.name} (${person.email})`);
  expect(plainText).toContain('Account: Member of the organisation');
  expect(plainText).toContain('Team: Engineering');
  expect(plainText).toContain('Access: Only for 2 weeks');
  expect(plainText).toContain('Requester: Rita Moreau (rita@co.test)');
  expect(plainText).toMatch(new RegExp(`Asked: .*${new Date().getUTCFullYear()}.* in Teams`));
  expect(plainText).toContain(`add ${person.email} for 2 weeks, she is covering the audit`);
  expect(buttons).toEqual(['Approve', 'Reject']);
  expect(JSON.stringify(raw)).toContain('"confirm"');
});

test.each(['teams', 'slack'] as const)(
  'in %s a person can be mentioned, and the team named',
  async (platform) => {
    const person = system.newPerson({ name: `Quinn ${platform} Adeyemi` });
    const request = await ask(`add @${person.name} to eng`, { platform, team: design });
    expect((await request.card()).plainText).toContain(`(${person.email})`);
  },
);

test('a name split over several tags is one person', async () => {
  const requests = await requestsIn(await say(`add @${dee.name}`, { splitMentions: true }));
  expect(requests).toHaveLength(1);
  await requests[0].card(dee.email);
});

test('a pasted contact is used if the HTML has its address, and asked about if not', async () => {
  const person = system.newPerson({ name: 'Pat Kowalski' });
  const link = `<a href="mailto:${person.email}">Pat K</a>`;
  await (await ask('add Pat K', { html: `add ${link}` })).card(person.email);
  await (await say('add Pat K')).told(/address/);
  expect(cardsNaming(person.email)).toHaveLength(1);
});

test('nothing is taken from a quoted message', async () => {
  const [quoted, wanted] = [system.newPerson(), system.newPerson()];
  const requests = await requestsIn(
    await say(`add ${wanted.email}`, { quote: `add ${quoted.email}` }),
  );
  expect(requests).toHaveLength(1);
  expect((await requests[0].card(wanted.email)).plainText).not.toContain(quoted.email);
});

test('a team known only by its 19: id is resolved before any call about it goes to Graph', async () => {
  await (await ask(`add ${system.newPerson().email}`, { team: design })).card('Design');
  const graphPaths = system.sim.calls
    .filter(({ operation }) => operation.startsWith('graph.'))
    .map(({ request }) => decodeURIComponent(request.path));
  expect(graphPaths.some((path) => path.includes(design.groupId))).toBe(true);
  expect(graphPaths.filter((path) => path.includes('/teams/19:'))).toEqual([]);
});

test('a user is found by alias, by UPN, with an apostrophe, and with #EXT#', async () => {
  const renamed = system.newPerson({ upn: 'old.name@co.test' });
  const guest = system.newPerson({ email: 'kim@partner.test', guest: true });
  await (await ask('add ann.lee@co.test')).card(`Ann Lee (${ann.email})`);
  await (await ask('add old.name@co.test')).card(renamed.email);
  await (await ask(`add ${sean.email}`)).card(sean.name);
  await (await ask(`add ${guest.upn}`)).card(`${guest.name} (kim@partner.test)`);
});

test('someone already in the team, or already pending, gets no second card', async () => {
  const person = system.newPerson({ aliases: ['second.address@co.test'] });
  const first = await ask(`add ${person.email}`);
  await first.card();

  await (
    await say('add second.address@co.test', { from: ravi })
  ).told(`Already requested as #${first.number}`);
  await (await say(`add ${max.email} for 2 seconds`)).told('is already a member of Engineering');
  await system.answered();
  expect(cardsNaming(person.email)).toHaveLength(1);
  expect(cardsNaming(max.email)).toEqual([]);
  expect(isMember(max)).toBe(true);
});

test('two people asking for the same person at once make one request', async () => {
  const person = system.newPerson();
  const conversations = await Promise.all(
    [rita, ravi, max].map((from) => say(`add ${person.email}`, { from })),
  );
  const replies = await Promise.all(conversations.map((each) => each.told(person.email)));
  expect(replies.filter(({ plainText }) => plainText.startsWith('Already requested'))).toHaveLength(
    2,
  );
});

test.each([
  [
    'add gil+ops@partner.test',
    /gil\+ops@partner\.test.*cannot invite an address that contains "\+"/,
  ],
  ['add nobody@co.test', /nobody in the organisation has that address/],
  [
    'add cy@co.test to Marketing',
    /do not know a team called "Marketing"\. I manage Engineering and Design/,
  ],
  ['remove cy@co.test', /is not a member of Engineering/],
  ['remove abe@co.test', /does not remove owners/],
  [`add ${Array.from({ length: 51 }, (_, index) => `p${index}@partner.test`).join(', ')}`, /50/],
])(
  'a request that cannot work is explained, and none is opened (%#)',
  async (text, explanation) => {
    const { plainText } = await (await say(text)).told(explanation);
    expect(plainText).not.toMatch(/Request #/);
  },
);

test('an address that fits several accounts, or only a second address, is asked about', async () => {
  system.newPerson({ email: 'shared@co.test' });
  system.newPerson({ aliases: ['shared@co.test'], otherMails: ['home@private.test'] });
  await (await say('add shared@co.test')).told('belongs to several accounts');
  await (await say('add home@private.test')).told('is only a second address of');
});

test('a channel that stands for no team must name one', async () => {
  const team = system.sim.directory.addTeam({ name: 'Unmanaged' });
  for (const platform of ['slack', 'teams'] as const) {
    await (await say('add cy@co.test', { team, platform })).told('Which team do you mean?');
  }
});

test('status shows requests, and only the requester or an approver can cancel', async () => {
  const person = system.newPerson();
  const request = await ask(`add ${person.email}`);
  await request.card();
  await (
    await say(`did anyone add ${person.email} yet?`, { from: max })
  ).told(new RegExp(`^#${request.number} to add .*Waiting for approval\\.$`));
  await (
    await say(`status ${request.number}`, { from: max, team: design })
  ).told('no such request');
  await (await say(`cancel ${request.number}`, { from: max })).told('Only its requester');
  await (await say('cancel 99999')).told('There is no request #99999');

  // Rita asked in Teams, and is recognised in Slack.
  await (await say(`cancel ${request.number}`, { platform: 'slack' })).told('Cancelling');
  await request.told('Cancelled by Rita Moreau');
  await request.finished();
  expect((await request.card('Cancelled by Rita Moreau')).buttons).toEqual([]);
  await system.keepHistory('request-cancelled', request.workflowId);

  await request.press('Approve', ada);
  await request.whispered(ada, 'Cancelled by Rita Moreau');
  expect(isMember(person)).toBe(false);
});

test('help lists the teams, but not for someone from another organisation', async () => {
  await (await say('help', { platform: 'slack' })).told('I manage Engineering and Design');
  for (const text of ['help', 'status', 'add cy@co.test']) {
    await (
      await say(text, { platform: 'slack', from: olga })
    ).told(/^I work only for people in this organisation\.$/);
  }
});

test.each(['slack', 'teams'] as const)(
  'in %s, markup in a name is shown as text and pings nobody',
  async (platform) => {
    const from = system.newPerson({ name: '<!channel>' });
    const person = system.newPerson({ name: '<at>Everyone</at> *x* [y](https://z.test) <!here>' });
    const request = await ask(`add ${person.email}`, { from, platform });
    const card = await request.card();

    expect(card.plainText).toContain('Requester: <!channel>');
    expect(card.pings).toEqual([]);
    const [reply] = request.conversation.replies();
    expect(reply.plainText).toContain(person.name);
    expect(reply.pings).toEqual([]);
  },
);

test('an outgoing webhook gets its reply in the response, and can ask for the outcome', async () => {
  const person = system.newPerson();
  const conversation = converse();
  const send = (text: string) =>
    system.sim.teams.outgoingWebhook({
      from: rita,
      team: engineering,
      text,
      thread: conversation.thread,
    });
  conversation.thread = (await send(`add ${person.email}`)).id;
  await system.answered();
  // A slow machine may have missed the deadline for the inline reply; `status` works either way.
  expect(conversation.replies()[0].plainText).toMatch(/^Request #\d+ to add|^Received/);
  const [card] = await eventually(
    'a card',
    () => cardsNaming(person.email).length > 0 && cardsNaming(person.email),
  );

  await system.sim.slack.click({ from: ada, message: card, button: 'Approve' });
  await eventually('the outcome', async () =>
    JSON.stringify((await send(`status ${person.email}`)).body).includes('Added to Engineering'),
  );
  expect(
    system.sim.calls.filter(
      ({ operation, request }) =>
        operation === 'teams.send' &&
        decodeURIComponent(request.path).includes(conversation.thread),
    ),
  ).toEqual([]);
});
