import type { Client } from '@microsoft/microsoft-graph-client';
import { cast, type Person } from '../index';
import { appToken, useSimulator } from '../test-support/harness';
import { authorize, graphClient } from '../test-support/microsoft';

const harness = useSimulator();
const { ada, max, ann, sean, rita } = cast.people;
const team = cast.teams.engineering;
const members = `/teams/${team.groupId}/members`;

const asApp = async () => graphClient(harness.sim, await appToken(harness.sim, 'graph'));
const asPerson = async (person: Person) =>
  graphClient(harness.sim, (await (await authorize(harness.sim, person))()).access_token);
const add = (graph: Client, userId: string) =>
  graph.api(members).post({
    '@odata.type': '#microsoft.graph.aadUserConversationMember',
    'user@odata.bind': `https://graph.microsoft.com/v1.0/users('${userId}')`,
    roles: [],
  });
const invite = async (invitedUserEmailAddress: string) =>
  (await asApp())
    .api('/invitations')
    .post({ invitedUserEmailAddress, inviteRedirectUrl: 'https://co.test' });
const find = async (filter: string) => {
  const { value } = await (await asApp()).api('/users').filter(encodeURIComponent(filter)).get();
  return value.map((user: { id: string }) => user.id);
};

test('finds users by alias, apostrophe and guest UPN, and refuses a broken filter', async () => {
  const guest = harness.sim.directory.addPerson({ name: 'G', email: 'g@x.test', guest: true });

  expect(
    await find("mail eq 'a or b' or proxyAddresses/any(x:x eq 'smtp:Ann.Lee@co.test')"),
  ).toEqual([ann.directoryId]);
  expect(await find("userPrincipalName eq 'sean.o''neil@co.test'")).toEqual([sean.directoryId]);
  expect(await find(`userPrincipalName eq '${guest.upn}'`)).toEqual([guest.directoryId]);
  await expect(find(`mail eq '${sean.email}'`)).rejects.toMatchObject({ statusCode: 400 });
  await expect((await asApp()).api('/users/g@x.test').get()).rejects.toMatchObject({
    statusCode: 404,
  });
});

test('adds once, pages the list, and removes by membership id', async () => {
  const graph = await asApp();
  const membership = await add(graph, ann.directoryId);
  expect(await add(graph, ann.directoryId)).toEqual(membership);

  const firstPage = await graph.api(members).get();
  const rest = await graph.api(members + new URL(firstPage['@odata.nextLink']).search).get();
  expect([...firstPage.value, ...rest.value]).toHaveLength(7);
  const filter = `(microsoft.graph.aadUserConversationMember/userId eq '${ann.directoryId}')`;
  expect(await graph.api(members).filter(filter).get()).toEqual({ value: [membership] });
  await graph.api(`${members}/${membership.id}`).delete();
  expect(harness.sim.graph.changes).toMatchObject([
    { kind: 'add', email: ann.email },
    { kind: 'remove', email: ann.email },
  ]);
});

test("a new guest must replicate, and then needs an owner's token", async () => {
  const { sim } = harness;
  sim.graph.switches.replicationMs = 120_000;
  const { id } = (await invite('gil@partner.test')).invitedUser;
  const owner = await asPerson(ada);

  expect(await find("mail eq 'gil@partner.test'")).toEqual([]);
  await expect(add(owner, id)).rejects.toMatchObject({ statusCode: 404 });
  await expect(add(owner, id)).rejects.toMatchObject({ statusCode: 400 });
  sim.clock.advance(120_000);
  await expect(add(await asApp(), id)).rejects.toMatchObject({ statusCode: 403 });
  await expect(add(await asPerson(max), id)).rejects.toMatchObject({ statusCode: 403 });
  await add(owner, id);
  expect(sim.graph.members(team).at(-1)).toMatchObject({ userId: id, role: 'guest' });
});

test.each(['ann+ops@partner.test', 'new@co.test'])('refuses to invite %s', async (email) => {
  await expect(invite(email)).rejects.toMatchObject({ statusCode: 400 });
  expect(harness.sim.graph.invitations).toEqual([]);
});

test('lists roots and replies apart, if the app may read the channel', async () => {
  const { sim } = harness;
  const { id } = await sim.teams.mention({ from: rita, team, text: 'help' });
  await sim.teams.mention({ from: max, team, text: 'status', thread: id });
  const graph = await asApp();
  const messages = `/teams/${team.groupId}/channels/${team.teamsChannel}/messages`;

  expect((await graph.api(messages).get()).value).toMatchObject([{ id }]);
  expect((await graph.api(`${messages}/${id}/replies`).get()).value).toMatchObject([
    { replyToId: id, from: { user: { id: max.directoryId } } },
  ]);
  sim.graph.switches.channelReadAllowed = false;
  await expect(graph.api(messages).get()).rejects.toMatchObject({ statusCode: 403 });
});
