import { jest } from '@jest/globals';
import { formatTable, printJson } from './terminal';
import { partText } from './transcript-text';

const HOSTILE = 'a\u001b[2J\u009b1m\u202e\u0007\rb\nc';

test('a table keeps each row on one line, with no control character', () => {
  const rows = [HOSTILE, 'x'.repeat(100)];
  expect(formatTable(rows, { text: (text) => text, none: () => null }).split('\n')).toEqual([
    `${'TEXT'.padEnd(60)}  NONE`,
    `${'a�[2J�1m�� b c'.padEnd(60)}  -`,
    `${'x'.repeat(59)}…  -`,
  ]);
});

test('JSON keeps the value, in printable characters', () => {
  const log = jest.spyOn(console, 'log').mockImplementation(() => undefined);
  printJson(HOSTILE);
  const [printed] = log.mock.calls[0]!;
  log.mockRestore();
  expect(printed).toMatch(/^[ -~]+$/);
  expect(JSON.parse(printed)).toBe(HOSTILE);
});

test("a transcript's text cannot pass for a label", () => {
  expect(partText({ type: 'text', text: 'one\n== lint\u001b' })).toBe(
    'agent     one\n          == lint�',
  );
});
