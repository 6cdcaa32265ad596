import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { TOOL_DEFINITIONS } from './tools';
import { refusal, useWorkspace } from './tools/test-support/workspace';

const { dir, call, get, put } = useWorkspace('none');
const outputOf = async (name: string, input: unknown) => (await call(name, input)).output;
const latin1 = (text: string) => Buffer.from(text, 'latin1');

test('the definitions are plain JSON, and name what is required', () => {
  expect(JSON.parse(JSON.stringify(TOOL_DEFINITIONS))).toEqual(TOOL_DEFINITIONS);
  expect(TOOL_DEFINITIONS.map(({ name, input_schema }) => [name, input_schema.required])).toEqual([
    ['shell', ['command']],
    ['read', ['path']],
    ['search', ['pattern']],
    ['edit', ['path', 'new_text']],
  ]);
});

test.each([
  ['browse', {}, 'shell, read, search, edit'],
  ['shell', null, 'expected object'],
  ['shell', { command: 'true', timeout_seconds: -1 }, 'timeout_seconds'],
  ['read', { path: 'a\0b' }, 'NUL'],
  ['search', { pattern: 'a\nb' }, 'single line'],
  ['edit', { path: 'a', old_text: '', new_text: 'b' }, 'Leave it out'],
  // Taken for a missing old_text, this slip would overwrite the file.
  ['edit', { path: 'a', old_string: 'a', new_text: 'b' }, 'old_string'],
])('%s with %j is an error result', async (name, input, message) => {
  expect(await call(name, input)).toEqual(refusal(message));
});

test.each(['設計 メモ/#1.md', `it's "so".txt`, '-rf/-n', '-', '$(touch x)`touch y`*', 'a\\b'])(
  'the path %s works',
  async (path) => {
    expect(await outputOf('edit', { path, new_text: 'one\n' })).toBe(`Created ${path}.`);
    await call('edit', { path, old_text: 'one', new_text: '二' });
    expect(await outputOf('read', { path })).toBe('1\t二');
    expect(await outputOf('search', { pattern: '[一二]$', path })).toBe(`${path}:1:二`);
    expect(readdirSync(dir)).toEqual([path.split('/')[0]]);
  },
);

describe('shell', () => {
  test.each([
    ['echo hi', 'hi', false],
    ['true', '[No output]', false],
    ['echo no >&2; exit 2', 'no\n[Exit code 2]', true],
    ['kill -9 $$', '[Killed by a signal]', true],
  ])('reports on `%s`', async (command, output, isError) => {
    expect(await call('shell', { command })).toEqual({ output, isError, mayHaveWritten: true });
  });

  test.each([
    [0.05, 100_000],
    [600, 50],
  ])('takes the shorter of %s seconds and %s ms', async (timeout_seconds, timeoutMs) => {
    const result = await call('shell', { command: 'sleep 600', timeout_seconds }, { timeoutMs });
    expect(result.output).toBe('[Timed out after 0.05 seconds, and was killed]');
  });

  test('rejects when aborted', async () => {
    const signal = AbortSignal.abort('stop');
    await expect(call('shell', { command: 'true' }, { signal })).rejects.toBe('stop');
  });
});

describe('read', () => {
  test('numbers lines, and says where to go on', async () => {
    put('a', '\uFEFFone\r\n\r\nthree\r\nfour');
    expect(await outputOf('read', { path: 'a' })).toBe('1\tone\n2\t\n3\tthree\n4\tfour');
    expect(await outputOf('read', { path: 'a', offset: 3, limit: 1 })).toBe(
      '3\tthree\n[The file has 4 lines. Continue with offset 4.]',
    );
    expect(await call('read', { path: 'a', offset: 5 })).toEqual(refusal('ends at line 4'));
  });

  test('takes a file of the largest size, and cuts its long line', async () => {
    put('a', 'x'.repeat(5 * 1024 * 1024));
    expect(await outputOf('read', { path: 'a' })).toBe(`1\t${'x'.repeat(2000)} [line cut]`);
  });

  test('says what is wrong with a path', async () => {
    put('folder/empty', '');
    put('binary', 'a\0b');
    put('huge', 'x'.repeat(6 * 1024 * 1024));
    await call('shell', { command: 'mkfifo pipe' });
    expect(await outputOf('read', { path: 'folder/empty' })).toBe('[Empty file]');
    expect(await call('read', { path: 'missing' })).toEqual(refusal('does not exist'));
    expect(await call('read', { path: 'folder' })).toEqual(refusal('not a regular file'));
    expect(await call('read', { path: 'pipe' })).toEqual(refusal('not a regular file'));
    expect(await call('read', { path: 'binary' })).toEqual(refusal('is binary'));
    expect(await call('read', { path: 'huge' })).toEqual(refusal('larger than 5 MB'));
  });
});

describe('search', () => {
  test('skips .git, binary files, and dependencies unless asked', async () => {
    for (const folder of ['src', '.git', 'a/node_modules']) put(`${folder}/f`, 'x\n--id 42\n');
    put('binary', '\0--id 42');
    const pattern = String.raw`--id \d+`;
    expect(await outputOf('search', { pattern })).toBe('src/f:2:--id 42');
    expect(await outputOf('search', { pattern, path: 'a/node_modules' })).toBe(
      'a/node_modules/f:2:--id 42',
    );
  });

  test('finds a line that is not UTF-8', async () => {
    put('a', latin1('caf\xe9 open\n'));
    expect(await outputOf('search', { pattern: 'open' })).toBe('a:1:caf\uFFFD open');
  });

  test('tells no matches, too many and a failure apart', async () => {
    put('a', 'x\n'.repeat(100_000));
    expect(await call('search', { pattern: 'y' })).toMatchObject({ output: '[No matches]' });
    expect(await outputOf('search', { pattern: 'x' })).toMatch(/a:200:x\n\[There are more.*\]$/);
    expect(await call('search', { pattern: '(' })).toEqual(refusal('parenthes'));
    expect(await call('search', { pattern: 'x', path: 'b' })).toEqual(refusal('No such file'));
  });
});

describe('edit', () => {
  const BOM = '\xef\xbb\xbf';

  test.each([
    ['replacement patterns as text', 'a b c', 'b', "$& $'", "a $& $' c"],
    ['CRLF', 'a\r\nb\r\nc\r\n', 'b\nc', 'x\ny\nz', 'a\r\nx\r\ny\r\nz\r\n'],
    ['CRLF at both ends of the match', 'a\r\nb\r\nc', '\nb\n', '\n', 'a\r\nc'],
    ['CRLF on a last line', 'a\r\nb', 'b', 'b\nc', 'a\r\nb\r\nc'],
    ['mixed endings', 'a\r\nb\nc\r\n', 'b', 'x\ny', 'a\r\nx\ny\nc\r\n'],
    ['a BOM', `${BOM}a`, 'a', 'b', `${BOM}b`],
    ['bytes that are not UTF-8', '\x93\xfa\0\x1b[0m a\xff', 'a', '', '\x93\xfa\0\x1b[0m \xff'],
    ['a BOM and CRLF in a rewrite', `${BOM}a\r\n`, undefined, 'b\nc\n', `${BOM}b\r\nc\r\n`],
  ])('keeps %s, and the mode', async (_case, before, old_text, new_text, after) => {
    put('a', latin1(before), 0o700);
    const result = await call('edit', { path: 'a', old_text, new_text });
    expect(result).toMatchObject({ isError: false, mayHaveWritten: true });
    expect(get('a', 'latin1')).toBe(after);
    expect(statSync(join(dir, 'a')).mode & 0o777).toBe(0o700);
  });

  test.each([
    ['same', 'more than once, at line 1, 3'],
    ['zz', 'more than once, at line 4'],
    ['    if (a)\n  same', 'first line is at line 2'],
    ['absent', 'Read the file again'],
    ['caf\uFFFD', 'not UTF-8'],
    ['new', 'are the same'],
  ])('explains why %j will not do, and changes nothing', async (old_text, message) => {
    const content = 'same\n\tif (a)\nsame\nzzz\n';
    put('a', content);
    expect(await call('edit', { path: 'a', old_text, new_text: 'new' })).toEqual(refusal(message));
    expect(get('a')).toBe(content);
  });

  test('warns when it mixes encodings', async () => {
    put('a', latin1('caf\xe9 x'));
    const output = await outputOf('edit', { path: 'a', old_text: 'x', new_text: 'é' });
    expect(output).toContain('The file is not UTF-8');
  });

  test('writes more than a command line can hold', async () => {
    const new_text = '語\n'.repeat(500_000);
    await call('edit', { path: 'a', new_text });
    expect(get('a') === new_text).toBe(true);
  });

  test('is refused in a read-only step', async () => {
    const result = await call('edit', { path: 'a', new_text: 'b' }, { readOnly: true });
    expect(result).toEqual(refusal('read-only'));
    expect(readdirSync(dir)).toEqual([]);
  });
});
