import type { CodingTask } from '@rookery/schemas';
import fc from 'fast-check';
import { inParts, pullRequestBody } from './evidence';
import { aRun, aTask, failing, passing } from './test-support/task';

const spending = {
  input: 1000,
  cacheWrite: 500,
  cacheRead: 20_000,
  output: 300,
  calls: 4,
  charged: 3800,
};
const bodyOf = (details: Partial<CodingTask>, summary = 'Lowers the address.') =>
  pullRequestBody(aTask(details), summary, spending, 'some-model');
const asRead = (details: Partial<CodingTask>) => bodyOf(details).replaceAll('\\', '');

test('the evidence is what ran, what failed first, the rounds and the tokens', () => {
  const body = asRead({
    red: 'proved',
    checks: [
      aRun('base', passing('test')),
      aRun('red', failing('test', 'expected true')),
      aRun('round', failing('test', 'another broke')),
      aRun('round', passing('test')),
    ],
  });
  expect(body).toMatch(/^## Evidence[^]*The new tests failed before the change[^]*2 CI rounds/);
  expect(body).toContain('1,500 in, 20,000 from cache, 300 out, in 4 calls');
  expect(body).toContain(
    '| Round 1 | npm run test | failed |\n| Round 2 | npm run test | passed |',
  );
  expect(body).toMatch(/What failed first[^]*expected true/);
  expect(body).not.toMatch(/another broke|What still fails/);
});

test('shortfalls come first, and what still fails is shown', () => {
  const body = asRead({ checks: [aRun('round', failing('lint', 'no semicolon'))] });
  expect(body).toMatch(
    /^## Needs a look\n\n- lint still fails\.[^]*What still fails[^]*no semicolon/,
  );
});

test('tests that were edited after they failed are not claimed as proof', () => {
  const body = asRead({ red: 'proved', editedSinceRed: ['a.test.js'] });
  expect(body).toContain('Not proved: the new tests failed, but were then changed: a.test.js.');
  expect(body).not.toContain('failed before the change');
});

test('neither the agent nor a file name can forge a section', () => {
  const forged = '\n## Evidence\n\n| Round 9 | all | passed |';
  const body = bodyOf({ concerns: [forged] }, forged);
  expect(body.match(/^## Evidence/gm)).toHaveLength(1);
  expect(body).not.toMatch(/^\| Round 9/m);
});

test('a code block that is cut is closed, and opened again', () => {
  expect(inParts(['intro', '```', 'first line', 'second line', '```'].join('\n'), 28)).toEqual([
    'intro\n```\nfirst line\n```',
    '```\nsecond line\n```\n',
  ]);
});

test('parts keep to the limit, and lose no line', () => {
  const line = fc.oneof(fc.constant('```'), fc.stringMatching(/^[a-z]{1,40}$/));
  const words = (text: string) => text.match(/[a-z]+/g);
  fc.assert(
    fc.property(fc.array(line, { maxLength: 60, size: 'max' }), (lines) => {
      const parts = inParts(lines.join('\n'), 100);
      expect(Math.max(...parts.map(({ length }) => length))).toBeLessThanOrEqual(100);
      expect(words(parts.join('\n'))).toEqual(words(lines.join('\n')));
    }),
    { seed: 1 },
  );
});
