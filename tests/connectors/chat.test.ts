import { threadKey } from '@rookery/connectors/chat';
import { readCommand } from '@rookery/rules';
import type { Card, Mention, Place } from '@rookery/schemas';
import { cast, type Channel, type Person, rookeryBot } from '@rookery/simulator';
import { type ChatPlatformName, type ChatRig, useChatRig } from '../support/chat-rig';

const { rita, ravi, ada, dee, olga } = cast.people;
const WEEKS_AGO = Date.now() - 21 * 86_400_000;

let rig: ChatRig, room: Channel, channel: string, place: Place;

function useRig(platform: ChatPlatformName) {
  useChatRig(platform, (...given) => {
    [rig, room] = given;
    place = rig.placeOf(room);
    ({ channel } = place);
  });
}

const SEND = [
  'slack.chat.postMessage',
  'teams.send',
  'discord.send',
  'telegram.sendMessage',
] as const;

const words = (text: string) => ({ lines: [[text]] });
const say = (text: string, more = {}) => rig.client.post({ from: rita, channel, text, ...more });
const activityOf = async (delivery: Parameters<ChatRig['heard']>[0]) =>
  (await rig.heard(delivery)).activity;
const newPerson = (name: string, more = {}) => rig.newPerson(name, more);
/** In Telegram, a bot may write only to those who have written to it. */
async function pressStart(from: Person) {
  if (place.platform === 'telegram') await rig.sim.telegram.sendDirect({ from, text: 'Hello' });
  return from;
}
const card = (buttons: number): { card: Card } => ({
  card: {
    title: 'This week',
    facts: [],
    tone: 'neutral',
    status: [['All is well']],
    buttons: Array.from({ length: buttons }, (_, index) => ({
      label: `Choice ${index + 1}`,
      choice: { job: 'membership', number: index + 1, verb: 'retry' },
    })),
  },
});

describe.each(['slack', 'teams', 'discord', 'telegram'] as const)(
  'any platform: %s',
  (platform) => {
    useRig(platform);
    const mention = (text: string) =>
      rig.client.mention({ from: rita, team: room.team, channel, text });
    const eventOf = async (delivery) => (await rig.heard(delivery)).event as Mention;
    const threadOfMention = async () => (await eventOf(mention('help'))).place;
    const fromBot = ({ thread }: Place) =>
      rig.client.messages({ channel, thread }).filter((message) => message.fromBot);

    test('a mention reads as the same command, under one key on every delivery', async () => {
      const sending = mention('fix the 1 < 2 && a<b> check in api 😀');
      const event = await eventOf(sending);
      expect(event).toMatchObject({
        type: 'mention',
        place: { platform, channel },
        sender: { id: rig.idOf(rita) },
      });
      expect(readCommand(event.body, { now: 0, timezone: 'UTC', teams: [] })).toMatchObject({
        intent: 'code',
        task: 'fix the 1 < 2 && a<b> check in api 😀',
      });
      // In Teams a delivery has no id but the message's own.
      const again = (await sending).redeliver({ newId: platform !== 'teams' });
      expect((await eventOf(again)).key).toBe(event.key);

      const other = await eventOf(mention('help'));
      expect(other.key).not.toBe(event.key);
      expect(threadKey(other.place)).not.toBe(threadKey(event.place));
    });

    test('a card goes where it was asked for, and an update is harmless to repeat', async () => {
      const thread = await threadOfMention();
      const ref = await rig.chat.post({ place: thread, message: card(0), key: 'card' });
      expect(fromBot(thread)).toMatchObject([
        { plainText: expect.stringContaining('All is well') },
      ]);
      await rig.chat.update(ref, words('Over'), 'card');
      await rig.chat.update(ref, words('Over'), 'card');
      expect(fromBot(thread)).toMatchObject([{ plainText: expect.stringMatching(/^Over/) }]);
    });

    test('a lost answer is uncertain, and the message is never said to be absent', async () => {
      const outgoing = { place: await threadOfMention(), message: card(0), key: 'lost' };
      await rig.chat.post({ ...outgoing, key: 'first' });
      rig.sim.faults.add({ operation: SEND, fault: { kind: 'lost-answer' } });
      await expect(rig.chat.post(outgoing)).rejects.toMatchObject({ kind: 'uncertain' });
      expect(fromBot(outgoing.place)).toHaveLength(2);
      expect(await rig.chat.findPosted(outgoing, new Date())).toEqual(
        platform === 'telegram' ? 'unknown' : expect.objectContaining({ id: expect.any(String) }),
      );
    });

    test.each([
      [{ kind: 'rate-limit', retryAfterSeconds: 3 }, 'retry'],
      [{ kind: 'error', status: 502 }, 'uncertain'],
    ] as const)('%j ends the one attempt, as %s', async (fault, kind) => {
      const struck = rig.sim.faults.add({ operation: SEND, fault, times: 2 });
      const error = await rig.chat
        .post({ place, message: words('Hi'), key: kind })
        .catch((thrown) => thrown);
      expect([error.kind, struck.hits]).toEqual([kind, 1]);
      if (kind === 'retry') expect(Math.round(error.details.retryAfterMs / 1000)).toBe(3);
    });

    test('words stay words, and notify nobody', async () => {
      const text = `@everyone <!channel> <@${rig.idOf(ravi)}> @Ravi_Nair **a** _b_ [c](https://co.test) <i>&amp;`;
      await rig.chat.post({ place, message: words(text), key: 'words' });
      const [{ plainText, pings }] = fromBot(place);
      expect(plainText.replaceAll('\u2060', '')).toContain(text);
      expect(pings).toEqual([]);
    });

    test('a ping notifies that person alone', async () => {
      const ping = (await rig.chat.identify(place, { id: rig.idOf(ravi) }))!;
      await rig.chat.post({ place, message: { lines: [[{ ping }, ' Done']] }, key: 'ping' });
      expect(fromBot(place)).toMatchObject([{ pings: [rig.idOf(ravi)] }]);
    });

    test('a long card is cut to fit, and keeps its status', async () => {
      const message = { card: { ...card(0).card, quote: '*😀'.repeat(5000) } };
      await rig.chat.post({ place, message, key: 'long' });
      expect(fromBot(place)[0].plainText).toMatch(/…[^]*All is well/);
    });

    test('colleagues are found by id and by address, and strangers are not', async () => {
      const actor = { platform, id: rig.idOf(ravi), name: ravi.name, email: ravi.email };
      expect(await rig.chat.identify(place, { id: rig.idOf(ravi) })).toMatchObject(actor);
      expect(await rig.chat.findByEmail(place, ravi.email)).toMatchObject(actor);
      expect(await rig.chat.identify(place, { id: rig.idOf(olga) })).toBeUndefined();
      expect(await rig.chat.findByEmail(place, 'nobody@co.test')).toBeUndefined();
    });
  },
);

describe.each(['slack', 'teams', 'telegram'] as const)('read by analytics: %s', (platform) => {
  useRig(platform);

  test('a command is an event and nothing more', async () => {
    const { event, activity } = await rig.heard(say('@Rookery status'));
    expect([event!.type, (event as Mention).overheard]).toEqual(['mention', undefined]);
    expect(activity).toBeUndefined();
    expect(
      await activityOf(rig.client.mention({ from: rita, channel, text: 'help' })),
    ).toBeUndefined();
  });

  test("join notices and Rookery's own messages are dropped", async () => {
    expect(await rig.heard(rig.client.join({ from: ada, channel }))).toEqual({});
    expect(await rig.heard(say('Done', { from: rookeryBot }))).toEqual({});
  });

  test('the private conversation takes posts and updates, and is never read', async () => {
    const person = await pressStart(newPerson('Pia Post'));
    const direct = await rig.chat.directPlace({ ...place, thread: '1' }, rig.idOf(person));
    const outgoing = { place: direct, message: words('Draft'), key: 'report' };
    await rig.chat.update(await rig.chat.post(outgoing), words('Final'), 'report');
    expect(rig.client.directMessages(person)).toMatchObject([{ plainText: 'Final' }]);

    const before = rig.sim.calls.length;
    expect(await rig.chat.findPosted(outgoing, new Date())).toBe('unknown');
    expect(await rig.chat.readThread(direct, 10)).toEqual([]);
    expect(await rig.chat.describeChannel(direct)).toMatchObject({ isPublic: false });
    expect(rig.sim.calls.slice(before)).toEqual([]);
  });

  test('each of eight buttons there is a click, which can be answered in a whisper', async () => {
    const person = await pressStart(newPerson('Cal Click'));
    const direct = await rig.chat.directPlace(place, rig.idOf(person));
    const message = card(8);
    await rig.chat.post({ place: direct, message, key: 'eight' });
    for (const { label, choice } of message.card.buttons) {
      const { event } = await rig.heard(rig.press(person, label));
      expect(event).toMatchObject({ type: 'click', choice, sender: { id: rig.idOf(person) } });
      expect(event).toHaveProperty('place', direct);
    }
    expect(await rig.chat.identify(direct, { id: rig.idOf(person) })).toMatchObject({
      name: 'Cal Click',
    });
    await rig.chat.whisper(direct, rig.idOf(person), words('Noted'));
    expect(rig.whispersTo(person).at(-1)).toMatchObject({
      plainText: 'Noted',
      channel: direct.channel,
    });
  });

  test('a list that cannot be finished fails, and is not cut short', async () => {
    const operation = ['slack.users.info', 'graph.findUsers', 'telegram.getChatMember'] as const;
    rig.sim.faults.add({ operation, fault: { kind: 'rate-limit', retryAfterSeconds: 3 } });
    await expect(rig.chat.listMembers(place)).rejects.toMatchObject({
      kind: 'retry',
      details: { retryAfterMs: 3000 },
    });
  });
});

describe.each(['slack', 'teams'] as const)('with a roster and threads: %s', (platform) => {
  useRig(platform);

  describe('channel activity', () => {
    test('a post has its own time, author, mentions and plain text, on every delivery', async () => {
      const text =
        '@Ravi Nair is 1 < 2 & <b>?\nSee https://co.test/a_b_c or ann@co.test, @Ravi Nair';
      const posting = say(text, { at: WEEKS_AGO });
      const received = await rig.heard(posting);
      const { id, redeliver } = await posting;
      expect(received).toEqual({
        activity: {
          type: 'post',
          place,
          id,
          time: WEEKS_AGO,
          author: rig.idOf(rita),
          mentions: [rig.idOf(ravi)],
          text,
        },
      });
      expect(await rig.heard(redeliver())).toEqual(received);
    });

    test('a reply is both overheard and reported, in its thread', async () => {
      const { id: thread } = await say('Who can help?');
      expect(await rig.heard(say('Me', { thread }))).toMatchObject({
        event: { type: 'mention', overheard: true },
        activity: { type: 'post', place: { channel, thread }, text: 'Me' },
      });
    });

    test('another bot is no author, and no mention', async () => {
      const from = rig.sim.directory.addBot({ name: 'Deploys' });
      expect(await activityOf(say('Shipped', { from }))).toMatchObject({ author: null });
      expect(await activityOf(say('@Deploys again'))).toMatchObject({
        text: '@Deploys again',
        mentions: [],
      });
    });

    test('edits and deletions name the message, with or without replies', async () => {
      const root = await say('Frist');
      const reply = await say('Typo', { thread: root.id });
      const edit = { channel, id: root.id, text: 'First, @Ada Okafor', at: WEEKS_AGO };
      expect(await rig.heard(rig.client.edit(edit))).toEqual({
        activity: {
          type: 'edit',
          place,
          id: root.id,
          time: WEEKS_AGO,
          text: edit.text,
          mentions: [rig.idOf(ada)],
        },
      });
      expect(await activityOf(rig.client.delete(root))).toEqual({
        type: 'delete',
        place,
        id: root.id,
      });
      expect(await activityOf(rig.client.delete(reply))).toEqual({
        type: 'delete',
        place: { ...place, thread: root.id },
        id: reply.id,
      });
    });

    test('a post that is edited into a command can still be deleted', async () => {
      const post = await say('Hello');
      expect(await rig.heard(rig.client.edit({ ...post, text: '@Rookery hello' }))).toEqual({});
      expect(await activityOf(rig.client.delete(post))).toMatchObject({ type: 'delete' });
    });

    test.each(['private', 'shared'] as const)('a %s channel gives none', async (kind) => {
      const closed = rig.sim.directory.addChannel({ name: kind, kind, members: [rita] });
      const posting = say('Between us', { channel: rig.idOf(closed) });
      expect(await rig.heard(posting)).toEqual({});
      const post = await posting;
      expect(await rig.heard(rig.client.edit({ ...post, text: 'Still' }))).toEqual({});
      expect(await rig.heard(rig.client.delete(post))).toEqual({});
    });

    test.each(['sendDirect', 'sendToGroup'] as const)('%s is dropped whole', async (how) => {
      expect(await rig.heard(rig.client[how]({ from: rita, text: '@Rookery help' }))).toEqual({});
      const sending = rig.client[how]({ from: rita, text: 'Between us' });
      expect(await rig.heard(sending)).toEqual({});
      expect(await rig.heard(rig.client.edit({ ...(await sending), text: 'Still' }))).toEqual({});
    });

    test('messages of one instant get ids of their own, and are listed by time', async () => {
      await say('now');
      const posts = [await say('a', { at: WEEKS_AGO }), await say('b', { at: WEEKS_AGO })];
      expect(posts[0]!.id).not.toBe(posts[1]!.id);
      expect(rig.client.messages({ channel }).map((one) => one.plainText)).toEqual([
        'a',
        'b',
        'now',
      ]);
    });
  });

  describe('messages', () => {
    test('one whose answer was lost is found, updated and linked to', async () => {
      const { id: thread } = await say('Any news?');
      const outgoing = { place: { ...place, thread }, message: card(1), key: 'news' };
      expect(await rig.chat.findPosted(outgoing, new Date())).toBe('absent');
      rig.sim.faults.add({ operation: SEND, fault: { kind: 'lost-answer' } });
      await expect(rig.chat.post(outgoing)).rejects.toMatchObject({ kind: 'uncertain' });

      const ref = await rig.chat.findPosted(outgoing, new Date());
      if (typeof ref === 'string') throw new Error(`The message is ${ref}.`);
      await rig.chat.update(ref, words('None'), 'news');
      expect(rig.client.messages({ channel, thread })).toMatchObject([{}, { plainText: 'None' }]);
      expect(await rig.chat.readThread(outgoing.place, 10)).toHaveLength(1);

      const link = new URL(await rig.chat.linkTo(ref));
      expect(decodeURIComponent(link.pathname)).toMatch(
        new RegExp(`/${channel}/p?${ref.id.replace('.', '')}$`),
      );
      expect([...link.searchParams.values()]).toContain(thread);
    });

    test('a lost answer to opening that conversation may be retried', async () => {
      const operation = ['slack.conversations.open', 'teams.createConversation'] as const;
      rig.sim.faults.add({ operation, fault: { kind: 'lost-answer' } });
      await expect(rig.chat.directPlace(place, rig.idOf(ada))).rejects.toMatchObject({
        kind: 'retry',
      });
    });
  });

  describe('people and channels', () => {
    test.each([3, 1200])(
      'the %i active people of a channel are listed in few calls',
      async (size) => {
        const people = Array.from({ length: size }, (_, index) => newPerson(`Of${size} N${index}`));
        const bot = rig.sim.directory.addBot({ name: 'Builds' });
        const gone = newPerson(`Gone ${size}`, { deactivated: true });
        rig.sim.directory.setMembers(room, [bot, gone, olga, ...people]);

        const before = rig.sim.calls.length;
        const members = await rig.chat.listMembers(place);
        expect(members.map(({ id, email }) => [id, email]).sort()).toEqual(
          people.map((person) => [rig.idOf(person), person.email.toLowerCase()]),
        );
        expect(rig.sim.calls.length - before).toBeLessThan(35);
      },
    );

    test.each(['public', 'private', 'shared'] as const)(
      'a %s channel is described',
      async (kind) => {
        const added = rig.sim.directory.addChannel({ name: 'plans', kind, members: [] });
        expect(await rig.chat.describeChannel(rig.placeOf(added))).toEqual({
          name: 'plans',
          isPublic: kind === 'public',
        });
      },
    );
  });
});

describe('only in Slack', () => {
  useRig('slack');

  test.each([
    ['*bold _and @Ada Okafor_* ~gone~', 'bold and @Ada Okafor gone', [ada.slackId]],
    ['> @Ada Okafor said so\nI doubt it', 'I doubt it', []],
    ['run `a_b *c*` or ```\n> d\n```', 'run a_b *c* or \n> d', []],
    [
      'snake_case_name, 2 * 3 * 4 and <@U00000003>',
      'snake_case_name, 2 * 3 * 4 and <@U00000003>',
      [],
    ],
  ])('%j is read as plain text', async (typed, text, mentions) => {
    expect(await activityOf(say(typed))).toMatchObject({ text, mentions });
  });

  test('a link preview is no edit, and a deleted command no deletion', async () => {
    expect(await rig.heard(rig.sim.slack.unfurl(await say('https://co.test')))).toEqual({});
    expect(await rig.heard(rig.client.delete(await say('@Rookery help')))).toEqual({});
  });

  test('a name is asked for once, and a post does not wait long for it', async () => {
    const held = rig.sim.faults.add({
      operation: 'slack.users.info',
      fault: { kind: 'hold', at: 'before' },
    });
    const before = rig.sim.calls.length;
    const mentions = [dee.slackId];
    expect(await activityOf(say('@Dee van Dijk?'))).toMatchObject({ text: '@someone?', mentions });
    held.release();
    expect(await activityOf(say('@Dee van Dijk?'))).toMatchObject({ text: '@Dee van Dijk?' });
    const calls = rig.sim.calls.slice(before);
    expect(calls.filter(({ operation }) => operation === 'slack.users.info')).toHaveLength(1);
  });
});

describe('only in Teams', () => {
  useRig('teams');

  test('a name split over several tags is one person', async () => {
    const text = '@Dee van Dijk @Ravi Nair please look';
    expect(await activityOf(say(text, { splitMentions: true }))).toMatchObject({
      text,
      mentions: [dee.teamsId, ravi.teamsId],
    });
  });

  test.each(['blockquote', 'entity'])('a quote as a %s is left out', async (quoteForm) => {
    expect(await activityOf(say('I agree', { quote: 'Ship it?', quoteForm }))).toMatchObject({
      text: 'I agree',
    });
  });

  test('General has a name, and a channel that is not listed is not public', async () => {
    const general = { ...place, channel: room.team.teamsChannel };
    expect(await rig.chat.describeChannel(general)).toEqual({ name: 'General', isPublic: true });
    expect(
      await rig.chat.describeChannel({ ...place, channel: '19:hidden@thread.tacv2' }),
    ).toMatchObject({ isPublic: false });
  });

  test('no row of a card has more buttons than Teams shows', async () => {
    await rig.chat.post({ place, message: card(8), key: 'rows' });
    const { body, actions } = rig.sim.teams.messages({ channel })[0]!.raw.attachments![0]!.content;
    expect(body).toContainEqual({ type: 'ActionSet', actions: Array(6).fill(expect.anything()) });
    expect(actions).toHaveLength(2);
  });
});
