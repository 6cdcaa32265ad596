import { eventually } from '@rookery/cli/stack';
import { DiscordApi, DiscordChat, DiscordListener } from '@rookery/connectors/discord';
import { plainText } from '@rookery/rules';
import type { Card, Mention, Place } from '@rookery/schemas';
import { cast, type Simulator } from '@rookery/simulator';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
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

test('a body that is refused has its faulty field named', async () => {
  const content = { _errors: [{ code: 'BASE_TYPE_MAX_LENGTH', message: 'Too long.' }] };
  const refusal = JSON.stringify({
    code: 50035,
    message: 'Invalid Form Body',
    errors: { content },
  });
  const server = createServer((_, response) =>
    response
      .writeHead(400, { 'content-type': 'application/json', connection: 'close' })
      .end(refusal),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const DISCORD_API_URL = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const api = new DiscordApi({ ...sim.discord.environment, DISCORD_API_URL });
  await expect(
    api.call('post', '/channels/1/messages', {}).finally(() => server.close()),
  ).rejects.toThrow('Invalid Form Body: content[BASE_TYPE_MAX_LENGTH]: Too long.');
});

describe('a listener', () => {
  let listener: DiscordListener;
  let warnings: object[];
  afterEach(() => listener.stop());

  function listen(failures = 0) {
    const texts = new Set<string>();
    let since = Date.now();
    const mailbox = {
      async take({ place, body }: Mention) {
        if (place.channel !== channel) return;
        if (failures-- > 0) throw new Error('The database is down.');
        texts.add(plainText(body));
      },
      caughtUpTo: async () => since,
      // Far ahead, so that what one reading has passed over is never read again.
      advanceTo: async () => void (since = Date.now() + 3_600_000),
    };
    warnings = [];
    const warn = (fields: object) => void warnings.push(fields);
    listener = new DiscordListener(sim.discord.environment, mailbox, { ...unlogged, warn });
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

  test('finds what was asked in a thread that has since been archived, among many', async () => {
    const patient = new DiscordChat(new DiscordApi(sim.discord.environment, true), []);
    for (let count = 0; count < 11; count++) {
      const { id: thread } = await say('Broken');
      const place = { platform: 'discord', channel, thread } as const;
      await patient.post({ place, message: card('Task'), key: thread });
      if (count === 0) await say('@Rookery one more thing', { thread });
      await patient.closeThread(place);
    }
    await listen()('one more thing');
  });

  test('does not take a refused token for a closed channel', async () => {
    await say('@Rookery before the new token');
    const when = ({ request }) => request.params.channel === channel;
    sim.faults.add({
      operation: 'discord.listMessages',
      when,
      fault: { kind: 'error', status: 401 },
    });
    await listen()('before the new token');
  });

  test('holds few messages while the store is slow, and finds the rest later', async () => {
    const [store, history] = [Promise.withResolvers<null>(), Promise.withResolvers<number>()];
    const taken = new Set<string>();
    const mailbox = {
      take: ({ place, body }: Mention) =>
        store.promise.then(() => void (place.channel === channel && taken.add(plainText(body)))),
      caughtUpTo: () => history.promise,
      advanceTo: async () => undefined,
    };
    listener = new DiscordListener(sim.discord.environment, mailbox, unlogged);
    await eventually('a connection', () => listener.isConnected);
    for (let count = 0; count < 510; count++) await say(`@Rookery ${count}`);
    // Once the session has been resumed, all of those have arrived.
    sim.discord.gateway.cut();
    await eventually('the loss to show', () => !listener.isConnected);
    await eventually('the connection to show again', () => listener.isConnected);
    store.resolve(null);
    await eventually('those that waited', () => taken.size >= 500);
    await say('@Rookery last');
    await eventually('the last', () => taken.has('last'));
    expect(taken.size).toBe(501);
    history.resolve(Date.now() - 600_000);
    await eventually('the rest', () => taken.size === 511);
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
    expect(warnings).toContainEqual({ closeCode: 1006 });
    await heard('meanwhile');
    await eventually('the connection to show again', () => listener.isConnected);
  });
});
