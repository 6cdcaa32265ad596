import fc from 'fast-check';
import { colour } from './colours';
import { firstLines, type Line, pairUp, readPatch } from './patch';

const TYPES = { '+': 'add', '-': 'del', ' ': 'normal' } as const;
const lines = (...rows: string[]): Line[] =>
  rows.map((row) => ({ type: TYPES[row[0] as '+'], text: row.slice(1) }));

test('a patch is read into files, with line numbers', () => {
  const files = readPatch(
    [
      'diff --git a/a.sql b/a.sql',
      '--- a/a.sql',
      '+++ b/a.sql',
      '@@ -4,2 +4,2 @@ title',
      ' same\r',
      '--- a comment',
      '\\ No newline at end of file',
      '+new',
      'diff --git a/old.js b/new.js',
      'similarity index 100%',
      'rename from old.js',
      'rename to new.js',
      'diff --git a/gone.js b/gone.js',
      'deleted file mode 100644',
      '--- a/gone.js',
      '+++ /dev/null',
      '@@ -1 +0,0 @@',
      '-bye',
      'diff --git "a/caf\\303\\251.png" "b/caf\\303\\251.png"',
      'new file mode 100644',
      'GIT binary patch',
      'literal 1',
      'IcmZPo000310RR91',
      '',
    ].join('\n'),
  );
  expect(files.map(({ status, path }) => `${status} ${path}`)).toEqual([
    'modified a.sql',
    'renamed new.js',
    'deleted gone.js',
    'added café.png',
  ]);
  expect(files[0]!.hunks[0]!.lines).toEqual([
    { type: 'normal', text: 'same', before: 4, after: 4 },
    { type: 'del', text: '-- a comment', before: 5, unterminated: true },
    { type: 'add', text: 'new', after: 5 },
  ]);
});

test('removed lines face the added lines that follow them', () => {
  const rows = pairUp(lines('-a', '-b', '+A', ' c', '-d', '+D', '+E', ' f', '+G'));
  expect(rows.map((row) => row.map((line) => line?.text ?? '.').join(''))).toEqual(
    'aA b. cc dD .E ff .G'.split(' '),
  );
});

test('each side of the pairs is that side of the file, in order', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom('+', '-', ' ')), (signs) => {
      const all = lines(...signs.map((sign, index) => sign + index));
      const rows = pairUp(all);
      expect(rows.flatMap(([left]) => left ?? [])).toEqual(
        all.filter(({ type }) => type !== 'add'),
      );
      expect(rows.flatMap(([, right]) => right ?? [])).toEqual(
        all.filter(({ type }) => type !== 'del'),
      );
    }),
  );
});

test('a long file is cut across its hunks', () => {
  const hunks = ['1', '2', '3'].map((header) => ({ header, lines: lines('+a', '+b') }));
  expect(firstLines(hunks, 3).map((hunk) => hunk.lines.length)).toEqual([2, 1]);
});

test('a comment keeps its colour across lines, on its own side only', () => {
  const all = lines('+/* one', '-return 1;', '+two */');
  const colours = colour('src/a.js', [{ header: '', lines: all }]);
  expect(colours.get(all[2]!)).toEqual([{ text: 'two */', className: 'hljs-comment' }]);
  expect(colours.get(all[1]!)![0]).toEqual({ text: 'return', className: 'hljs-keyword' });
  expect(colour('a.unheard-of', [{ header: '', lines: all }]).size).toBe(0);
});

test('colouring never changes the text', () => {
  const piece = fc.constantFrom(
    '<span class="x">',
    '</span>',
    '&amp;',
    '"',
    "'",
    '`',
    '/*',
    'if ',
    '<',
  );
  fc.assert(
    fc.property(
      fc.array(fc.array(piece)),
      fc.constantFrom('a.ts', 'a.html', 'a.md'),
      (rows, path) => {
        const all = lines(...rows.map((row) => `+${row.join('')}`));
        const colours = colour(path, [{ header: '', lines: all }]);
        for (const line of all) {
          expect(
            colours
              .get(line)!
              .map(({ text }) => text)
              .join(''),
          ).toBe(line.text);
        }
      },
    ),
  );
});
