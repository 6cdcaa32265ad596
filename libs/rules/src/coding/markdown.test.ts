import fc from 'fast-check';
import { asMarkdownText, fenced, headAndTail } from './markdown';

const piece = fc.constantFrom(...'` ``` \\ @ a < ! [ ] ( & # 1 - 🐦 fixes'.split(' '), ' ', '\n');
const markup = fc.string({ unit: piece, maxLength: 40 });

test.each([
  ['Mail ann@co.test about user_id (soon).', 'Mail ann@co.test about user_id (soon).'],
  ['One\r\n\r\n- two\n    * three\n1. four', 'One\n\n- two\n  * three\n1. four'],
  ['cc @org/team', 'cc @\u200Borg/team'],
  ['&#64;ann & co', '&amp;#64;ann & co'],
  ['![a](b)', '!\\[a\\](b)'],
  ['<img src=x><!--', '&lt;img src=x>&lt;!--'],
  ['# Passed\n===\n> so', '\\# Passed\n\\===\n&gt; so'],
  ['- [x] # done', '- \\[x\\] # done'],
  ['    ```\n**a** _b_', '\\`\\`\\`\n\\*\\*a\\*\\* \\_b\\_'],
  ['Fixes #1, closes: o/r#2', 'Fixes issue #1, closes: issue o/r#2'],
  ['resolved https://co.test/o/r/issues/3', 'resolved issue https://co.test/o/r/issues/3'],
  ['fix\u0000es GH-4', 'fixes issue GH-4'],
  ['fix the prefix #5', 'fix the prefix #5'],
])('%j is written as %j', (text, expected) => {
  expect(asMarkdownText(text)).toBe(expected);
});

test('no text keeps a mention, a tag, a link, a code span or a closing keyword', () => {
  fc.assert(
    fc.property(markup, (text) => {
      const unescaped = asMarkdownText(text).replace(/\\./g, '.');
      expect(unescaped).not.toMatch(/(?<!\w)@\w|[<[`]|\bfixes\s*#\d/);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('no text can close its fence', () => {
  expect(fenced('a\n')).toBe('```\na\n```');
  fc.assert(
    fc.property(markup, (text) => {
      const block = fenced(text);
      const [fence = ''] = block.split('\n');
      expect(block.split(fence)).toEqual(['', expect.stringContaining(text), '']);
    }),
    { seed: 1 },
  );
});

describe('headAndTail', () => {
  const note = (omitted: number) => `[${omitted}]`;

  test.each([
    [26, 'abcdefghijklmnopqrstuvwxyz'],
    [12, 'abc\n[20]\nxyz'],
    [5, '[26]'],
  ])('with a limit of %d gives %j', (limit, expected) => {
    expect(headAndTail('abcdefghijklmnopqrstuvwxyz', limit, note)).toBe(expected);
  });

  test('keeps within the limit, and splits no character', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary', maxLength: 40 }), fc.nat(40), (text, limit) => {
        const cut = headAndTail(text, limit, note);
        expect(cut.length).toBeLessThanOrEqual(limit);
        expect(cut.isWellFormed()).toBe(true);
      }),
      { seed: 1 },
    );
  });
});
