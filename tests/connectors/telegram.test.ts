import { TelegramApi, TelegramChat } from '@rookery/connectors/telegram';
import type { Place } from '@rookery/schemas';
import { cast, type Channel, type Simulator } from '@rookery/simulator';
import { inspect } from 'node:util';
import { type ChatRig, useChatRig } from '../support/chat-rig';

const { rita, ravi, dee, olga } = cast.people;
const WEEKS_AGO = Math.floor(Date.now() / 1000 - 21 * 86_400) * 1000;
let rig: ChatRig, sim: Simulator, room: Channel, place: Place;
useChatRig('telegram', (...given) => {
  [rig, room] = given;
  [sim, place] = [rig.sim, rig.placeOf(room)];
});

const hello = { lines: [['Hello']] };
const say = (text: string, more = {}) =>
  sim.telegram.post({ from: rita, channel: place.channel, text, ...more });
const activityOf = async (delivery: Parameters<ChatRig['heard']>[0]) =>
  (await rig.heard(delivery)).activity;
function makeBasic() {
  sim.telegram.traitsOf(room).basic = true;
  place = rig.placeOf(room);
}

describe('a message', () => {
  test('names people as the list of members does, with or without a username', async () => {
    sim.directory.setMembers(room, [rita, ravi, dee]);
    const posting = say('😀 @Ravi Nair, @Dee van Dijk: 1 < 2?', { at: WEEKS_AGO });
    const activity = await activityOf(posting);
    const [author, ...mentions] = (await rig.chat.listMembers(place)).map(
      ({ id, handle = id }) => handle,
    );
    expect(mentions).toEqual(['@ravi_nair', rig.idOf(dee)]);
    const { id, redeliver } = await posting;
    const text = '😀 @Ravi_Nair, Dee van Dijk: 1 < 2?';
    expect(activity).toEqual({ type: 'post', place, id, time: WEEKS_AGO, author, mentions, text });
    expect(await activityOf(redeliver({ newId: true }))).toEqual(activity);
  });

  test('is edited under its id, and an edit never becomes a command', async () => {
    const post = await say('Frist');
    expect(await activityOf(sim.telegram.edit({ ...post, text: 'First', at: WEEKS_AGO }))).toEqual({
      type: 'edit',
      place,
      id: post.id,
      time: WEEKS_AGO,
      text: 'First',
      mentions: [],
    });
    expect(await rig.heard(sim.telegram.edit({ ...post, text: '@Rookery help' }))).toEqual({});
  });

  test('tells its thread in a supergroup, its parent in a group, and neither for a topic', async () => {
    const chain = async () => {
      const root = await say('Who?');
      const { id } = await say('Me', { thread: root.id });
      return activityOf(say('Thanks', { thread: id }));
    };
    expect(await chain()).toMatchObject({ place: { thread: '1' } });
    const opener = { message_id: 1, forum_topic_created: {} };
    const fields = { is_topic_message: true, message_thread_id: 1, reply_to_message: opener };
    const inTopic = await activityOf(say('Hi', { fields }));
    expect([inTopic!.place, 'replyTo' in inTopic!]).toEqual([place, false]);
    makeBasic();
    expect(await chain()).toMatchObject({ replyTo: '2' });
  });

  test.each([
    ['an anonymous admin', { sender_chat: { id: -1 } }, { author: null }],
    [
      'a channel forward',
      { from: { id: 777000, is_bot: false, first_name: 'T' } },
      { author: null },
    ],
    ['a bot', { from: { id: 5, is_bot: true, first_name: 'CI' } }, { author: null }],
    ["someone else's words", { forward_origin: {} }, { text: '' }],
    ['a quote', { entities: [{ type: 'blockquote', offset: 0, length: 4 }] }, { text: 'it?' }],
    ['a caption', { text: undefined, photo: [], caption: 'Look' }, { text: 'Look' }],
  ])('is read with care: %s', async (_, fields, expected) => {
    expect(await activityOf(say('Ship it?', { fields }))).toMatchObject(expected);
  });

  test.each([
    ['from an anonymous admin', { sender_chat: { id: -1 } }],
    ['that cannot be read', { date: 'today' }],
  ])('%s gives no order, and is acknowledged', async (_, fields) => {
    expect(await rig.heard(say('@Rookery analytics disable', { fields }))).toEqual({});
  });

  test('in private is dropped whole, but Start tells the person their id', async () => {
    const from = rig.newPerson('Sam Start');
    expect(await rig.heard(sim.telegram.sendDirect({ from, text: '@Rookery help' }))).toEqual({});
    await sim.telegram.sendDirect({ from, text: '/start' });
    expect(sim.telegram.directMessages(from)).toMatchObject([
      { plainText: expect.stringContaining(rig.idOf(from)) },
    ]);
  });
});

test('only listed people who are still there are members', async () => {
  const gone = rig.newPerson('Gil Gone', { deactivated: true });
  sim.directory.setMembers(room, [rita, olga, gone]);
  expect(await rig.chat.listMembers(place)).toMatchObject([{ email: rita.email }]);
});

test('a group can be read only where the bot is an admin', async () => {
  expect(await rig.chat.describeChannel(place)).toEqual({ name: 'releases', isPublic: true });
  sim.telegram.traitsOf(room).botIsPlainMember = true;
  await expect(rig.chat.describeChannel(place)).rejects.toThrow('Make the bot an admin');
});

test('a post follows a group that has become a supergroup, where it has a link', async () => {
  makeBasic();
  await sim.telegram.upgrade(room, rita);
  const ref = await rig.chat.post({ place: { ...place, thread: '1' }, message: hello, key: 'k' });
  const channel = rig.idOf(room);
  expect(sim.telegram.messages({ channel }).at(-1)).toMatchObject({
    plainText: 'Hello',
    thread: undefined,
  });
  expect(await rig.chat.linkTo(ref)).toBe(`https://t.me/c/${Number(channel.slice(2))}/2`);
});

test('whoever has not pressed Start cannot be written to, and the error says so', async () => {
  const neverMet = '42';
  for (const id of [rig.idOf(ravi), neverMet]) {
    await expect(rig.chat.whisper(place, id, hello)).rejects.toMatchObject({
      kind: 'permanent',
      message: expect.stringContaining('press Start'),
    });
  }
});

test('no failure shows the token, which is in every URL', async () => {
  const api = new TelegramApi({ ...sim.telegram.environment, TELEGRAM_BOT_TOKEN: '1:s3cret' });
  const post = () =>
    new TelegramChat(api, [], 'UTC').post({ place, message: hello }).catch((e) => e);
  sim.faults.add({ operation: 'telegram.sendMessage', fault: { kind: 'lost-answer' } });
  const errors = [await post(), await post()];
  expect(errors.map(({ kind }) => kind)).toEqual(['uncertain', 'operator']);
  expect(inspect(errors, { depth: null })).not.toContain('s3cret');
});
