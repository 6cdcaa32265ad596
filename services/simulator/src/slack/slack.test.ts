import { isValidSlackRequest, type types } from '@slack/bolt';
import { cast, type SlackCredential } from '../index';
import { slackClient, useSimulator, type Received } from '../test-support/harness';

const harness = useSimulator();
const { rita, ada, ann } = cast.people;
const channel = cast.slack.adminChannel;
const plain = (text: string) => ({ type: 'plain_text' as const, text });
const card: types.KnownBlock[] = [
  { type: 'header', text: plain('Request 1') },
  { type: 'actions', elements: [{ type: 'button', text: plain('Reject'), action_id: 'reject' }] },
];
const payloadOf = ({ body }: Received) => JSON.parse(new URLSearchParams(body).get('payload')!);
const slackError = (error: string) => ({ data: { error } });

test('converts typing as Slack does, and redelivers under the same ts', async () => {
  const text = "add <sean.o'neil@co.test> & @Ann Lee";
  const delivery = await harness.sim.slack.mention({ from: rita, channel, text });
  await delivery.redeliver({ as: 'message', newId: true });

  const [first, second] = harness.received.map(({ body }) => JSON.parse(body));
  expect(first.event.text).toBe(
    `<@U0BOT> add &lt;<mailto:sean.o'neil@co.test|sean.o'neil@co.test>&gt; &amp; <@${ann.slackId}>`,
  );
  expect(second.event).toMatchObject({ type: 'message', ts: delivery.ts });
  expect(second.event_id).not.toBe(first.event_id);
  expect(harness.sim.slack.messages({ channel })).toMatchObject([
    { plainText: `@Rookery ${text}` },
  ]);
});

test.each<[SlackCredential, boolean]>([
  ['valid', true],
  ['forged', false],
  ['expired', false],
  ['wrong-audience', false],
  ['tampered', false],
])("Bolt's verdict on a %s signature is %s", async (credential, verdict) => {
  await harness.sim.slack.mention({ from: rita, channel, text: 'help', credential });

  const { headers, body } = harness.received[0]!;
  const valid = isValidSlackRequest({
    signingSecret: harness.sim.environment.slack.SLACK_SIGNING_SECRET,
    body,
    headers: {
      'x-slack-signature': String(headers['x-slack-signature']),
      'x-slack-request-timestamp': Number(headers['x-slack-request-timestamp']),
    },
  });
  expect(valid).toBe(verdict);
});

test('pages history, keeps metadata through an update, and shows it only on request', async () => {
  const slack = slackClient(harness.sim);
  const metadata = { event_type: 'card', event_payload: { key: 'one' } };
  const { ts } = await slack.chat.postMessage({ channel, text: 'card', blocks: card, metadata });
  await slack.chat.postMessage({ channel, text: 'later' });
  await slack.chat.update({ channel, ts: ts!, text: 'closed' });

  const first = await slack.conversations.history({ channel, limit: 1 });
  const cursor = first.response_metadata!.next_cursor;
  const rest = await slack.conversations.history({ channel, cursor, include_all_metadata: true });
  expect(rest).toMatchObject({ has_more: false, messages: [{ ts, metadata }] });
  const bare = await slack.conversations.replies({ channel, ts: ts! });
  expect(bare.messages![0]!.metadata).toEqual({ event_type: 'card' });
  expect(harness.sim.slack.messages({ channel })[0]!.revisions).toMatchObject([
    { plainText: 'Request 1', buttons: ['Reject'] },
    { plainText: 'closed', buttons: [] },
  ]);
});

test('refuses a wrong token, an unknown channel and an oversized block', async () => {
  const post = (options: object, token?: string) =>
    slackClient(harness.sim, token).chat.postMessage({ channel, text: 'hi', ...options });

  await expect(post({}, 'xoxb-wrong')).rejects.toMatchObject(slackError('invalid_auth'));
  await expect(post({ channel: 'C404' })).rejects.toMatchObject(slackError('channel_not_found'));
  const blocks = [{ type: 'header', text: plain('x'.repeat(151)) }];
  await expect(post({ blocks })).rejects.toMatchObject(slackError('invalid_blocks'));
});

test.each<[types.PlainTextElement | types.MrkdwnElement, string[]]>([
  [{ type: 'mrkdwn', text: '*<!channel>* <@U1>', verbatim: true }, ['<!channel>', 'U1']],
  [{ type: 'mrkdwn', text: 'hello @here' }, ['<!here>']],
  [{ type: 'mrkdwn', text: '&lt;!channel&gt; @here', verbatim: true }, []],
  [plain('<!channel>'), []],
])('%j pings %j', async (text, pings) => {
  const blocks = [{ type: 'section', text }];
  await slackClient(harness.sim).chat.postMessage({ channel, text: 'hi', blocks });

  expect(harness.sim.slack.messages({ channel })[0]!.pings).toEqual(pings);
});

test('finds people by the address on their Slack profile only', async () => {
  const { users } = slackClient(harness.sim);
  const { email } = harness.sim.directory.addPerson({
    name: 'Di',
    email: 'di@co.test',
    slackEmail: null,
  });

  expect(await users.lookupByEmail(ann)).toMatchObject({ user: { id: ann.slackId } });
  await expect(users.lookupByEmail({ email })).rejects.toMatchObject(slackError('users_not_found'));
});

test('a live trigger opens one modal, whose submission carries the typed text', async () => {
  const { sim, received } = harness;
  const slack = slackClient(sim);
  await slack.chat.postMessage({ channel, text: 'card', blocks: card });
  const click = { from: ada, message: sim.slack.messages({ channel })[0]!, button: 'Reject' };
  const element = { type: 'plain_text_input', action_id: 'text' } as const;
  const blocks = [{ type: 'input', block_id: 'reason', label: plain('Reason'), element }];
  const open = () =>
    slack.views.open({
      trigger_id: payloadOf(received.at(-1)!).trigger_id,
      view: { type: 'modal', title: plain('Reject'), submit: plain('Send'), blocks },
    });

  await sim.slack.click({ ...click, expiredTrigger: true });
  await expect(open()).rejects.toMatchObject(slackError('expired_trigger_id'));
  await sim.slack.click(click);
  await open();
  await expect(open()).rejects.toMatchObject(slackError('exchanged_trigger_id'));
  await sim.slack.submitModal({ from: ada, text: 'Not yet' });

  expect(payloadOf(received.at(-1)!).view.state.values.reason.text.value).toBe('Not yet');
  expect(sim.slack.modal(ada)).toBeUndefined();
});
