import { createHmac } from 'node:crypto';
import { jest } from '@jest/globals';
import { CardFactory, ConfigurationBotFrameworkAuthentication, type Activity } from 'botbuilder';
import { cast, type TeamsCredential } from '../index';
import { appToken, useSimulator } from '../test-support/harness';
import { connectorClient } from '../test-support/microsoft';

const harness = useSimulator();
const { rita, ada, dee } = cast.people;
const team = cast.teams.engineering;
const lastActivity = () => JSON.parse(harness.received.at(-1)!.body);
const connector = async (app: 'bot' | 'graph' = 'bot') =>
  connectorClient(harness.sim, await appToken(harness.sim, app)).conversations;
const message = (content: Partial<Activity>) => ({ type: 'message', ...content }) as Activity;

afterEach(() => jest.restoreAllMocks());

test('botbuilder accepts the valid token and refuses each bad one', async () => {
  // botbuilder prints every token that it refuses.
  jest.spyOn(console, 'error').mockImplementation(() => undefined);
  const { BOT_ID, BOT_PASSWORD, BOT_OPENID_METADATA_URL } = harness.sim.environment.teams;
  const authentication = new ConfigurationBotFrameworkAuthentication({
    MicrosoftAppId: BOT_ID,
    MicrosoftAppPassword: BOT_PASSWORD,
    ToBotFromChannelOpenIdMetadataUrl: BOT_OPENID_METADATA_URL,
    ToBotFromChannelTokenIssuer: 'https://api.botframework.com',
  });
  harness.respond = ({ body, headers }) =>
    authentication.authenticateRequest(JSON.parse(body), headers.authorization ?? '').then(
      () => ({ status: 200 }),
      () => ({ status: 401 }),
    );
  const bad: TeamsCredential[] = [
    'missing',
    'forged',
    'unsigned',
    'expired',
    'future',
    'wrong-audience',
    'wrong-issuer',
    'wrong-service-url',
    'unendorsed',
  ];

  const delivery = await harness.sim.teams.mention({ from: rita, team, text: 'help' });
  expect(delivery.status).toBe(200);
  for (const credential of bad) {
    const { status } = await delivery.redeliver({ credential });
    expect({ credential, status }).toEqual({ credential, status: 401 });
  }
});

test('splits mentions by word, and marks a quote in the HTML only', async () => {
  const typing = { text: `add @${dee.name}`, splitMentions: true, quote: 'add bob@co.test' };
  const { id } = await harness.sim.teams.mention({ from: rita, team, ...typing });

  const activity = lastActivity();
  expect(activity.text).toContain(
    '<at>Rookery</at> <at>Bot</at> add <at>Dee</at> <at>van</at> <at>Dijk</at>',
  );
  expect(activity.attachments[0].content).toContain('<p itemprop="preview">add bob@co.test</p>');
  expect(activity.conversation.id).toBe(`${team.teamsChannel};messageid=${id}`);
  expect(JSON.stringify(activity)).not.toContain(team.groupId);
});

test('signs an outgoing webhook, and posts its answer in the thread', async () => {
  const { sim } = harness;
  harness.respond = async () => ({ status: 200, body: { type: 'message', text: 'Noted' } });
  const { id } = await sim.teams.outgoingWebhook({ from: rita, team, text: 'status' });

  const { headers, body } = harness.received[0]!;
  const key = Buffer.from(sim.environment.teams.TEAMS_WEBHOOK_SECRETS, 'base64');
  expect(headers.authorization).toBe(
    `HMAC ${createHmac('sha256', key).update(body).digest('base64')}`,
  );
  expect(sim.teams.messages({ channel: team.teamsChannel, thread: id })).toMatchObject([
    { fromBot: false, plainText: '@Rookery status' },
    { fromBot: true, plainText: 'Noted' },
  ]);
});

test('the connector posts, updates and opens a chat, within its limits', async () => {
  const { sim } = harness;
  const api = await connector();
  const channel = team.teamsChannel;
  const { id } = await api.sendToConversation(channel, message({ text: 'first' }));
  const thread = `${channel};messageid=${id}`;
  await api.replyToActivity(thread, id, message({ text: 'reply' }));
  await api.updateActivity(thread, id, message({ text: '<b>a</b> &lt;b&gt;', textFormat: 'xml' }));
  const chat = await api.createConversation({
    isGroup: false,
    bot: { id: `28:${sim.environment.teams.BOT_ID}`, name: cast.botName },
    members: [{ id: ada.teamsId, name: ada.name }],
    channelData: { tenant: { id: cast.tenantId } },
  });
  await api.sendToConversation(chat.id, message({ text: 'psst' }));

  const seen = sim.teams.messages({ channel, thread: id });
  expect(seen).toMatchObject([{ plainText: 'a <b>' }, { plainText: 'reply' }]);
  expect(sim.teams.directMessages(ada)).toMatchObject([{ plainText: 'psst' }]);
  expect(await api.getConversationMember(thread, ada.teamsId)).toMatchObject({ email: ada.email });
  expect(await api.getConversationMember(thread, ada.email)).toMatchObject({ id: ada.teamsId });
  await expect(
    api.sendToConversation(channel, message({ text: 'x'.repeat(52_000) })),
  ).rejects.toMatchObject({ statusCode: 413 });
  await expect(
    (await connector('graph')).sendToConversation(channel, message({ text: 'hi' })),
  ).rejects.toMatchObject({ statusCode: 401 });
});

test('clicks an action inside Action.ShowCard, or its fallback', async () => {
  const { sim } = harness;
  const fallback = { type: 'Action.Submit', title: 'Send', data: { old: true } };
  const form = {
    type: 'AdaptiveCard',
    body: [{ type: 'Input.Text', id: 'reason' }],
    actions: [{ type: 'Action.Execute', title: 'Send', verb: 'reject', data: { n: 1 }, fallback }],
  };
  const actions = [{ type: 'Action.ShowCard', title: 'Reject', card: form }];
  const attachments = [CardFactory.adaptiveCard({ type: 'AdaptiveCard', version: '1.5', actions })];
  const channel = team.teamsApprovalChannel;
  await (await connector()).sendToConversation(channel, message({ attachments }));
  const card = sim.teams.messages({ channel })[0]!;
  const click = { from: ada, message: card, button: 'Reject', inputs: { reason: 'No' } };
  harness.respond = async () => ({ status: 200, body: { statusCode: 200, value: 'Thanks' } });

  expect(await sim.teams.click(click)).toMatchObject({ notice: 'Thanks' });
  expect(lastActivity()).toMatchObject({
    name: 'adaptiveCard/action',
    replyToId: card.id,
    value: { action: { type: 'Action.Execute', verb: 'reject', data: { n: 1, reason: 'No' } } },
  });
  await sim.teams.click({ ...click, as: 'submit' });
  expect(lastActivity()).toMatchObject({ type: 'message', value: { old: true, reason: 'No' } });
});
