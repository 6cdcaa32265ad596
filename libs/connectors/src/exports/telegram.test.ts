import { fileOf, folderOf, read } from './test-support/fixtures';

// The people and the chats are made up.
const said = (id: number, more = {}) => ({
  id,
  type: 'message',
  date: '2026-03-02T18:00:00',
  date_unixtime: '1772442000',
  from: 'Ann',
  from_id: 'user1',
  text: 'hi',
  ...more,
});
const group = (...messages: object[]) => ({ name: 'Ops', type: 'private_group', id: 7, messages });
const readGroup = async (...messages: object[]) => (await read(fileOf(group(...messages)))).all;

test('the parts of a text are joined', async () => {
  const text = ['ask ', { type: 'mention_name', text: 'Bo', user_id: 2 }, ' today'];
  const rich_message = { blocks: [{ type: 'heading', text: 'Plan' }, { items: [{ text }] }] };
  expect(
    await readGroup(said(1, { text }), said(2, { text: undefined, rich_message })),
  ).toMatchObject([{ text: 'ask Bo today', mentions: ['user2'] }, { text: 'Plan\nask Bo today' }]);
});

test('date_unixtime decides, whatever the zone', async () => {
  const chat = await read(fileOf(group(said(1))), { timezone: 'America/Lima' });
  expect(chat.all[0]!.time).toBe(Date.parse('2026-03-02T09:00Z'));
  expect(chat.notes.size).toBe(0);
});

test('an older file is read in the given zone, and says so', async () => {
  const path = fileOf(group(said(1, { date_unixtime: undefined })));
  const chat = await read(path, { timezone: 'Asia/Tokyo' });
  expect(chat.all[0]!.time).toBe(Date.parse('2026-03-02T09:00Z'));
  expect([...chat.notes].join()).toContain('read as Asia/Tokyo');
});

test('people are told apart by id, not by name', async () => {
  const messages = await readGroup(
    said(1),
    said(2, { from_id: 'user2' }),
    said(3, { from: 'Annie', from_id: 1 }),
    said(4, { from: null, from_id: 'channel7' }),
  );
  expect(messages.map(({ author, bot }) => (bot ? 'nobody' : author))).toEqual([
    'user1',
    'user2',
    'user1',
    'nobody',
  ]);
});

test("posts in a forum topic are not replies to its opener, nor to another chat's ids", async () => {
  const messages = await readGroup(
    { id: 1, type: 'service', action: 'topic_created' },
    said(2, { reply_to_message_id: 1 }),
    said(3, { reply_to_message_id: 2 }),
    said(4, { reply_to_message_id: 2, reply_to_peer_id: 'channel9' }),
  );
  expect(messages.map(({ thread }) => thread)).toEqual([undefined, '2', undefined]);
});

test('direct chats are not read, in whatever order their keys come', async () => {
  const list = [
    { messages: [said(1)], type: 'personal_chat' },
    { messages: [said(2)], type: 'public_supergroup', name: 'Ops', id: 8 },
    group(said(2)),
  ];
  const chat = await read(folderOf({ 'result.json': { about: '', chats: { about: '', list } } }));
  expect(chat.all.map(({ channel }) => channel)).toEqual(['Ops', 'Ops (7)']);
  await expect(read(fileOf(list[0]))).rejects.toThrow('Direct chats are never read');
});

test('an old \\x escape and UTF-16 are read', async () => {
  const json = JSON.stringify(group(said(1, { text: 'FEED \\x' }))).replace('FEED', '\\x0C');
  const { all } = await read(fileOf(Buffer.from(`\uFEFF${json}`, 'utf16le')));
  expect(all[0]!.text).toBe('\f \\x');
});
