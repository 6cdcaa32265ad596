import fc from 'fast-check';
import { fileOf, read } from './test-support/fixtures';

const fields = {
  id: '1',
  channel: 'dev',
  author: 'ann',
  time: '2026-03-02T09:00:00Z',
  text: 'é 😀',
};
const line = (more = {}) => JSON.stringify({ ...fields, ...more });
const clean = `${line()}\n${line({ id: '2', thread: '1' })}\n`;

test.each<[string, string | Buffer]>([
  ['a BOM', `\uFEFF${clean}`],
  ['CRLF', clean.replaceAll('\n', '\r\n')],
  ['CR', clean.replaceAll('\n', '\r')],
  ['blank lines', `\n \n${clean.replace('\n', '\n\t\n')}`.trimEnd()],
  ['UTF-16', Buffer.from(`\uFEFF${clean}`, 'utf16le')],
  ['big-endian UTF-16 with no BOM', Buffer.from(clean, 'utf16le').swap16()],
  ['other keys', clean.replaceAll('"author"', '" Author "')],
  ['numeric ids', clean.replace(/"(\d)"/g, '$1')],
  ['an offset', clean.replaceAll('T09:00:00Z', ' 14:30+0530')],
])('%s reads like clean input', async (_, content) => {
  const chat = await read(fileOf(content));
  expect(chat.counts).toEqual({ read: 2, skipped: 0 });
  expect(chat.all).toEqual((await read(fileOf(clean))).all);
});

test.each<[string | Buffer, string]>([
  ['{"id":', 'not valid JSON'],
  ['[1]', 'not a JSON object'],
  [line({ author: ' ' }), 'no author'],
  [line({ time: '02/03/2026 09:00' }), 'unreadable time ("02/03/2026 09:00"'],
  [line({ time: '2026-03-02' }), 'unreadable time'],
  [line({ time: '2026-02-30T09:00Z' }), 'unreadable time'],
  [line({ time: 1772442000 }), 'unreadable time'],
  [line({ ID: '9' }), 'a key is given twice'],
  [line(), 'an id that its channel already has'],
  [line({ text: 'x'.repeat(1 << 20) }), 'larger than 1 MiB'],
  [`{"x":${'['.repeat(100)}${']'.repeat(100)}}`, 'nested too deeply'],
  [Buffer.from(line({ text: 'café' }), 'latin1'), 'neither UTF-8 nor UTF-16'],
])('bad line %# is skipped and named', async (bad, cause) => {
  const chat = await read(
    fileOf(Buffer.concat([Buffer.from(`${line()}\r\n\r\n`), Buffer.from(bad)])),
  );
  expect(chat.counts).toEqual({ read: 1, skipped: 1 });
  expect(chat.problems[0]).toContain(`line 3: ${cause}`);
});

test.each(['', 'id,text\n1,hi', `[${line()}]`, 'PK, but no zip'])(
  '%j is an input error',
  async (content) => {
    await expect(read(fileOf(content))).rejects.toMatchObject({ name: 'InputError' });
  },
);

test.each([
  ['channel', 'DEV'],
  ['channel', 'dev.'],
  ['channel', '#ｄｅｖ'],
  ['author', 'Ann'],
])('the %s %j is kept apart from its look-alike, with a note', async (key, name) => {
  const others = line({ id: 2, channel: 'dev-2', author: 'anna' });
  const chat = await read(fileOf([line(), others, line({ id: 3, [key]: name })].join('\n')));
  expect(chat.all.find(({ id }) => id === '3')).toMatchObject({ [key]: name });
  expect([...chat.notes]).toEqual([expect.stringContaining(`${key}s on lines 1 and 3 differ`)]);
});

test('long numeric ids keep every digit', async () => {
  const ids = ['1234567890123456789', '1234567890123456790'];
  const { all } = await read(fileOf(ids.map((id) => line().replace('"1"', id)).join('\n')));
  expect(all.map(({ id }) => id)).toEqual(ids);
});

test('an @name is a mention only if a person of that name writes', async () => {
  const text = '@Bo, ask @ci or @nobody, not x@ann.';
  const lines = [
    line({ text }),
    line({ id: 2, author: 'bo' }),
    line({ id: 3, author: 'ci', bot: true }),
  ];
  expect((await read(fileOf(lines.join('\n')))).all[0]!.mentions).toEqual(['bo']);
});

test('lines in any order come out by channel, in time order, with their text', async () => {
  const row = fc.record({
    channel: fc.constantFrom('a', 'b'),
    time: fc.integer({ min: 1.7e12, max: 1.8e12 }),
    text: fc.string({ unit: 'binary' }).map((text) => text.trim().normalize()),
  });
  const encodings = fc.constantFrom<BufferEncoding>('utf8', 'utf16le');
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1 }), encodings, async (rows, encoding) => {
      const lines = rows.map((each, id) => line({ ...each, id, time: new Date(each.time) }));
      const { all } = await read(fileOf(Buffer.from(lines.join('\n'), encoding)));
      const channels = [...Map.groupBy(rows, ({ channel }) => channel).values()];
      expect(all).toMatchObject(channels.flatMap((list) => list.sort((a, b) => a.time - b.time)));
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('any bytes at all give messages or an input error', async () => {
  const starts = fc.constantFrom('', 'PK', '{"type":"private_group","messages":[', line());
  await fc.assert(
    fc.asyncProperty(starts, fc.uint8Array({ size: 'medium' }), async (start, rest) => {
      const outcome = await read(fileOf(Buffer.concat([Buffer.from(start), rest]))).then(
        () => 'read',
        (error: Error) => error.name,
      );
      expect(['read', 'InputError']).toContain(outcome);
    }),
    { seed: 1, numRuns: 60 },
  );
});
