import { zipSync } from 'fflate';
import { bytesOf, fileOf, folderOf, read } from './test-support/fixtures';

// The people and the workspace are made up.
const workspace = {
  'users.json': [
    { id: 'U1', name: 'ann' },
    { id: 'U2', name: 'ann' },
    { id: 'U3', name: 'gone', deleted: true },
    { id: 'U4', name: 'deploybot', is_bot: true },
    { id: 'U5', name: 'elsewhere' },
  ],
  'channels.json': [
    { name: 'dev', members: ['U1', 'U2', 'U3', 'U4', 'U9'] },
    { name: '開発', members: ['U1'] },
  ],
};
const ts = (seconds: number) => `${1_772_442_000 + seconds}.000100`;
const said = (seconds: number, more = {}) => ({ user: 'U1', ts: ts(seconds), text: 'hi', ...more });
const readDay = (entries: unknown) =>
  read(folderOf({ ...workspace, 'dev/2026-03-02.json': entries }));

const CENTRAL_HEADER = 'PK\x01\x02';

function zipOf(files: Record<string, unknown>, editHeader: (header: Buffer) => void): string {
  const entries = Object.entries(files).map(([name, content]) => [name, bytesOf(content)]);
  const zip = Buffer.from(zipSync(Object.fromEntries(entries)));
  for (let at = zip.indexOf(CENTRAL_HEADER); at >= 0; at = zip.indexOf(CENTRAL_HEADER, at + 1)) {
    editHeader(zip.subarray(at));
  }
  return fileOf(zip);
}

test('a folder named in UTF-8 without the flag is found under its name', async () => {
  const clearFlags = (header: Buffer) => header.writeUInt16LE(0, 8);
  const { all } = await read(
    zipOf({ ...workspace, '開発/2026-03-02.json': [said(0)] }, clearFlags),
  );
  expect(all).toMatchObject([{ channel: '開発', id: ts(0) }]);
});

test('a zip that would expand enormously is refused', async () => {
  const claimGigabyte = (header: Buffer) => header.writeUInt32LE(1 << 30, 24);
  await expect(read(zipOf(workspace, claimGigabyte))).rejects.toThrow('over 100 times its size');
});

test('a file that outgrows its stated size is not read', async () => {
  const claimTenBytes = (header: Buffer) => header.writeUInt32LE(10, 24);
  await expect(read(zipOf(workspace, claimTenBytes))).rejects.toThrow('damaged file');
});

test('replies name their root, across days and from before the export', async () => {
  const { all } = await read(
    folderOf({
      'inner/channels.json': workspace['channels.json'],
      'inner/dev/2026-03-05.json': [
        said(260_000, { thread_ts: ts(-9e6) }),
        said(259_200, { thread_ts: ts(0), subtype: 'thread_broadcast' }),
      ],
      'inner/dev/2026-03-02.json': [said(0, { thread_ts: ts(0) })],
    }),
  );
  expect(all.map(({ thread }) => thread)).toEqual([ts(0), ts(0), ts(-9e6)]);
});

test('an entry with no text is read; one with no ts, a notice and a repeat are skipped', async () => {
  const chat = await readDay([
    said(0, { text: undefined }),
    said(1, { ts: undefined }),
    said(2, { subtype: 'channel_join' }),
    said(0),
  ]);
  expect(chat.counts).toEqual({ read: 1, skipped: 3 });
  expect(chat.problems[0]).toBe('dev/2026-03-02.json, line 6: no time');
});

test('members are live people in the channels; a stranger is read but is no member', async () => {
  const { members, all } = await readDay([said(0, { user: 'U9' })]);
  expect([...members!]).toEqual(['U1', 'U2']);
  expect(all).toMatchObject([{ author: 'U9', bot: false }]);
});

test('a bot is known by subtype, by a bot_id with a value, or from users.json', async () => {
  const { all } = await readDay([
    said(0, { subtype: 'bot_message', user: undefined }),
    said(1, { bot_id: 'B1' }),
    said(2, { user: 'U4' }),
    said(3, { subtype: 'file_share', bot_id: null }),
  ]);
  expect(all.map(({ bot }) => bot)).toEqual([true, true, true, false]);
});

test('markup becomes plain text and mentions of people', async () => {
  const text = '<@U2> <@U4> <!here> see <https://a.test|this> in <#C1|dev> &amp;lt; &lt;@U5&gt;';
  expect((await readDay([said(0, { text })])).all).toMatchObject([
    { text: '@ann @deploybot @here see this in #dev &lt; <@U5>', mentions: ['U2'] },
  ]);
});

test('direct and group messages are never opened', async () => {
  const chat = await read(
    folderOf({
      ...workspace,
      'dev/2026-03-02.json': [said(0)],
      'dms.json': [{ id: 'D1' }],
      'mpims.json': [{ name: 'mpdm-a--b-1' }],
      'groups.json': [{ name: 'mpdm-a--b-1' }],
      'D1/2026-03-02.json': [said(1)],
      'mpdm-a--b-1/2026-03-02.json': 'damaged, which would be reported if it were opened',
    }),
  );
  expect(chat.counts).toEqual({ read: 1, skipped: 0 });
});

test('a day that is cut short keeps its whole entries and is named', async () => {
  const chat = await readDay(JSON.stringify([said(0), said(1)]).slice(0, -9));
  expect(chat.counts).toEqual({ read: 1, skipped: 1 });
  expect(chat.problems[0]).toMatch(/^dev\/2026-03-02.json, line 1: damaged file/);
});

test('a day that is no list is named', async () => {
  await expect(readDay('"oops"')).rejects.toThrow('dev/2026-03-02.json, line 1: damaged file');
});
