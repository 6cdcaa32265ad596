import { eventually } from '@rookery/cli/stack';
import { DiscordApi, DiscordChat, DiscordListener } from '@rookery/connectors/discord';
import { plainText } from '@rookery/rules';
import type { Card, Mention, Place } from '@rookery/schemas';
import { cast, type Simulator } from '@rookery/simulator';
import { type ChatRig, unlogged, useChatRig } from '../support/chat-rig';

const { rita, ravi } = cast.people;
let rig: ChatRig, sim: Simulator, channel: string;
useChatRig('discord', (given, room) => {
  [rig, sim, channel] = [given, given.sim, given.idOf(room)];
  sim.discord.application.messageContent = true;
});

const words = (text: string) => ({ lines: [[text]] });
const card = (title: string): { card: Card } => ({
  card: { title, facts: [], tone: 'waiting', status: [['Working.']], buttons: [] },
});
const say = (text: string, more = {}) => sim.discord.post({ from: rita, channel, text, ...more });
const eventOf = async (delivery: ReturnType<typeof say>) =>
  (await rig.heard(delivery)).event as Mention;
const asked = async () => (await eventOf(say('@Rookery fix it'))).place as Required<Place>;
const isArchived = (id: string) => sim.discord.thread(id)!.thread_metadata.archived;

describe('threads', () => {
  test('a remark is a reply in the channel, and a card opens the thread', async () => {
    const place = await asked();
    await rig.chat.post({ place, message: words('Which one?'), key: 'remark' });
    expect(sim.discord.thread(place.thread)).toBeUndefined();
    await rig.chat.post({ place, message: card('Task '.repeat(30)), key: 'card' });
    await rig.chat.post({ place, message: words('Done'), key: 'ending' });
    expect(sim.discord.thread(place.thread)!.name).toHaveLength(100);
    expect(sim.discord.messages(place).map(({ thread }) => thread)).toEqual([
      ...[undefined, undefined],
      ...[place.thread, place.thread],
    ]);
  });

  test('one that was opened with no answer is used by the next attempt', async () => {
    const outgoing = { place: await asked(), message: card('Task'), key: 'again' };
    sim.faults.add({ operation: 'discord.openThread', fault: { kind: 'lost-answer' } });
    await expect(rig.chat.post(outgoing)).rejects.toMatchObject({ kind: 'retry' });
    expect(await rig.chat.findPosted(outgoing, new Date())).toBe('absent');
    const refs = [await rig.chat.post(outgoing), await rig.chat.post(outgoing)];
    expect(refs).toEqual(Array(2).fill({ place: outgoing.place, id: refs[0]!.id }));
  });

  test('a card whose request was deleted goes to the channel, and is found there', async () => {
    const outgoing = { place: await asked(), message: card('Task'), key: 'orphan' };
    sim.discord.delete({ channel, id: outgoing.place.thread });
    const ref = await rig.chat.post(outgoing);
    expect(ref.place).toEqual({ platform: 'discord', channel });
    expect(await rig.chat.findPosted(outgoing, new Date())).toEqual(ref);
    await rig.chat.closeThread!(outgoing.place);
  });

  test('one that is archived stays so after a late update, even one that fails', async () => {
    const place = await asked();
    const ref = await rig.chat.post({ place, message: card('Task'), key: 'late' });
    await rig.chat.closeThread!(place);
    const when = () => !isArchived(place.thread);
    sim.faults.add({ operation: 'discord.edit', when, fault: { kind: 'error', status: 500 } });
    await expect(rig.chat.update(ref, card('Ended'), 'late')).rejects.toThrow('HTTP 500');
    await rig.chat.update(ref, card('Ended'), 'late');
    expect(sim.discord.messages(place)[1].plainText).toMatch(/^Ended/);
    expect(isArchived(place.thread)).toBe(true);
  });

  test('one that people opened is read for context, and left open', async () => {
    const { id: thread } = await say('Login is broken', { from: ravi });
    const overheard = await eventOf(say('Since <today>', { thread }));
    expect(overheard).toMatchObject({ overheard: true, place: { channel, thread } });
    await rig.chat.post({ place: overheard.place, message: card('Task'), key: 'theirs' });
    const read = await rig.chat.readThread(overheard.place, 10);
    expect(read.map(({ author, body }) => [author, plainText(body)])).toEqual([
      [ravi.name, 'Login is broken'],
      [rita.name, 'Since <today>'],
    ]);
    await rig.chat.closeThread!(overheard.place);
    expect(isArchived(thread)).toBe(false);
  });

  test('a lost message is found past the first page of history', async () => {
    for (let count = 0; count < 120; count++) await say('Chatter');
    const outgoing = { place: { platform: 'discord', channel }, message: words('Hi'), key: 'deep' };
    const ref = await rig.chat.post(outgoing);
    expect(await rig.chat.findPosted(outgoing, new Date())).toEqual(ref);
  });
});

test.each([
  ['talk in a channel', 'hello', () => ({})],
  ['another server', '@Rookery help', () => ({ guild: '900000000000000002' })],
  ['a direct message', '@Rookery help', () => ({ guild: null })],
  ['a bot', '@Rookery help', () => ({ from: sim.directory.addBot({ name: 'Deploys' }) })],
  ['a mention in code', 'type `@Rookery help`', () => ({})],
])('%s is not heard', async (_, text, more) => {
  expect(await rig.heard(say(text, more()))).toEqual({});
});

test('a wrong token is for an operator, each time, and is not shown', async () => {
  const api = new DiscordApi({ ...sim.discord.environment, DISCORD_BOT_TOKEN: 's3cret' });
  const outgoing = { place: { platform: 'discord', channel }, message: words('Hi'), key: 'k' };
  for (let attempt = 0; attempt < 2; attempt++) {
    await expect(new DiscordChat(api, []).post(outgoing)).rejects.toMatchObject({
      kind: 'operator',
      message: 'Discord answered "401: Unauthorized" (401). Check DISCORD_BOT_TOKEN.',
    });
  }
});

describe('a listener', () => {
  let listener: DiscordListener;
  afterEach(() => listener.stop());

  function listen(failures = 0) {
    const texts = new Set<string>();
    const since = Date.now();
    const mailbox = {
      async take({ place, body }: Mention) {
        if (place.channel !== channel) return;
        if (failures-- > 0) throw new Error('The database is down.');
        texts.add(plainText(body));
      },
      caughtUpTo: async () => since,
      advanceTo: async () => undefined,
    };
    listener = new DiscordListener(sim.discord.environment, mailbox, unlogged);
    return (text: string) => eventually(text, () => texts.has(text));
  }
  const listening = (count: number) =>
    eventually(`${count} sessions`, () => sim.discord.gateway.listening === count);

  test('finds what came before it, past a closed channel, a rate limit and a failed write', async () => {
    const closed = sim.directory.addChannel({ name: 'closed', kind: 'private', members: [] });
    await say('@Rookery unseen', { channel: rig.idOf(closed) });
    channel = rig.idOf(sim.directory.addChannel({ name: 'after', members: [] }));
    await say('@Rookery early');
    const fault = { kind: 'rate-limit', retryAfterSeconds: 0.1 } as const;
    const limit = sim.faults.add({ operation: 'discord.listMessages', fault });
    await listen(1)('early');
    expect(limit.hits).toBe(1);
  });

  test('does without Message Content, and resumes after a cut', async () => {
    sim.discord.application.messageContent = false;
    // With no history to fall back on, only the replay can bring it.
    const fault = { kind: 'error', status: 500 } as const;
    sim.faults.add({ operation: 'discord.listChannels', fault, times: Infinity });
    const heard = listen();
    await listening(2);
    await eventually('a connection', () => listener.isConnected);
    sim.discord.gateway.cut();
    const lost = eventually('the loss to show', () => !listener.isConnected);
    expect((await say('@Rookery meanwhile')).status).toBe(0);
    await lost;
    await heard('meanwhile');
    await eventually('the connection to show again', () => listener.isConnected);
  });
});
