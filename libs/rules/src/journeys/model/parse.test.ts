import fc from 'fast-check';
import { bind, functionName } from './bindings';
import { rowText } from './model';
import { parseModel } from './parse';

const MODEL = `# one transition per line
Quiet      Mention bot                    =>  Waiting

Waiting    [PR link posted]  Open link    =>  Done
Waiting                                   ->  Quiet
`;
const seeded = { seed: 7, numRuns: 300 };

test('reads each of the three kinds of row', () => {
  expect(parseModel(MODEL)).toEqual({
    states: ['Quiet', 'Waiting', 'Done'],
    transitions: [
      {
        from: 'Quiet',
        condition: null,
        action: 'Mention bot',
        to: 'Waiting',
        happy: true,
        line: 2,
      },
      {
        from: 'Waiting',
        condition: 'PR link posted',
        action: 'Open link',
        to: 'Done',
        happy: true,
        line: 4,
      },
      { from: 'Waiting', condition: null, action: null, to: 'Quiet', happy: false, line: 5 },
    ],
    errors: [],
    warnings: [],
  });
});

test.each([
  ['tabs', MODEL.replace(/ {2,}/g, '\t')],
  ['CRLF', MODEL.replaceAll('\n', '\r\n')],
  ['indents and trailing spaces', MODEL.replace(/^|$/gm, '   ')],
  ['no-break spaces', MODEL.replaceAll(' ', '\u00A0')],
  ['quotes', MODEL.replaceAll('Quiet', '"Quiet"').replace('Open link', "'Open link'")],
])('%s change nothing', (_, text) => {
  expect(parseModel(text)).toEqual(parseModel(MODEL));
});

test.each([
  ['A  ->', 'too few fields'],
  ['A  [c]  x  y  ->  B', 'too many fields'],
  ['A  go  B', 'no arrow'],
  ['A -> B', 'two spaces on each side'],
  ['A  ->  B  =>  C', '2 arrows'],
  ['A  [c]  [d]  ->  B', 'several conditions'],
  ['A  =>  B', 'repeats line 1'],
  ['Z  ->  A', 'Nothing leads to "Z"'],
  // magpie_core drops these without a word.
  ['A  ->  C  # why', 'line of its own'],
  ['A  ->  C  D', 'One state must follow'],
  ['->  A  C', 'One state must follow'],
  ['A  c  go  ->  C', 'must be a [condition]'],
  ['A  say "hi" now  ->  C', 'cannot have a "'],
  ['A  []  go  ->  C', 'empty'],
  ['A  go\u001b[2J  ->  C', 'control character'],
])('%j is an error with its line', (row, words) => {
  expect(parseModel(`A  ->  B\n\n${row}`).errors).toEqual([
    { line: 3, message: expect.stringContaining(words) },
  ]);
});

test('errors come together, and a broken row causes no more of them', () => {
  const { errors } = parseModel('A  ->  B\nB -> C\nC  ->  D\nX  ->  A\nA');
  expect(errors.map(({ line }) => line)).toEqual([2, 4, 5]);
});

test('a broken row does not hide that nothing leads to its own left state', () => {
  const { errors } = parseModel('A  ->  B\nZ  ->  A\nZ  go  B');
  expect(errors.map(({ line }) => line)).toEqual([2, 3]);
});

test('a state in brackets is no condition', () => {
  expect(parseModel('[A]  [c]  go  ->  [B]')).toMatchObject({ states: ['[A]', '[B]'], errors: [] });
});

test('a model with no rows, or too many, is refused', () => {
  expect(parseModel('# Soon\n').errors).toEqual([{ line: 1, message: 'The model has no rows.' }]);
  expect(parseModel('A  ->  A\n'.repeat(50_000)).errors).toMatchObject([{ line: 2001 }]);
});

test.each([
  ['B  [Ready]  ->  A', 'read as an action'],
  ['B  ->  C # why', 'all one name'],
  ['B  ->  # later', 'read as a name'],
  ['B  # later  ->  C', 'read as a name'],
  ['B  ->  a', 'not the same state as "A"'],
  ['C  ->  C', 'No path leads'],
])('%j is allowed, with a warning', (row, words) => {
  expect(parseModel(`A  ->  B\n${row}`)).toMatchObject({
    transitions: { length: 2 },
    errors: [],
    warnings: [{ line: 2, message: expect.stringContaining(words) }],
  });
});

test('no row is ever dropped, and what is read can be written back', () => {
  const field = fc.constantFrom('A', 'B b', '->', '=>', '[c]', '[', '"', '"q"', '# x', "'", 'é');
  const row = fc.array(field, { maxLength: 6 }).map((fields) => fields.join('  '));
  fc.assert(
    fc.property(fc.array(row, { minLength: 1, maxLength: 8 }), (rows) => {
      const { transitions, errors } = parseModel(['A  ->  A', ...rows].join('\n'));
      const accounted = new Set([...transitions, ...errors].map(({ line }) => line));
      const written = rows.flatMap((text, at) =>
        text === '' || text.startsWith('#') ? [] : at + 2,
      );
      expect(accounted).toEqual(new Set([1, ...written]));
      for (const each of transitions)
        expect(parseModel(rowText(each)).transitions).toEqual([{ ...each, line: 1 }]);
    }),
    seeded,
  );
});

describe('binding', () => {
  const model = parseModel(MODEL);

  test.each([
    ['At search page', 'atSearchPage'],
    ['PR link posted', 'prLinkPosted'],
    ["Can't sign-in, 2 times", 'cantSignIn2Times'],
    ['Öffne Übersicht', 'öffneÜbersicht'],
  ])('%s is %s', (name, expected) => expect(functionName(name)).toBe(expected));

  test('letter case and underscores do not count', () => {
    expect(bind(model, 'actions', ['mention_bot', 'openLINK'])).toEqual({
      bound: new Map([
        ['Mention bot', 'mention_bot'],
        ['Open link', 'openLINK'],
      ]),
      errors: [],
      warnings: [],
    });
  });

  test('names that only a sign tells apart get a warning, as they share a function', () => {
    const signs = parseModel('A  [Stock > 0]  go  ->  B\nA  [Stock = 0]  Go  ->  C');
    expect(bind(signs, 'conditions', ['stock0']).warnings).toEqual([
      { line: 2, message: expect.stringMatching(/"Stock = 0" and "Stock > 0" both bind/) },
    ]);
    expect(bind(signs, 'actions', ['go']).warnings).toEqual([]);
  });

  test('the name that is asked for can be declared', () => {
    const awkward = parseModel('A  Delete  ->  B\nB  2 clicks  ->  A');
    const asked = bind(awkward, 'actions', []).errors.map(
      ({ message }) => /function (\S+)/.exec(message)![1],
    );
    expect(asked).toEqual(['_delete', '_2Clicks']);
    expect(bind(awkward, 'actions', asked).errors).toEqual([]);
  });

  test.each([
    ['actions', ['mentionBot'], 'errors', 4, 'no function openLink in actions.ts.'],
    ['actions', ['mentionBot', 'openLink', 'open_link'], 'errors', 4, 'fits both'],
    ['states', ['wiating'], 'errors', 2, 'Is wiating meant'],
    ['conditions', ['prLinksPostd'], 'errors', 4, 'Is prLinksPostd meant'],
    ['conditions', [], 'warnings', 4, 'always holds'],
    ['states', ['finished'], 'warnings', null, 'fits no name'],
  ] as const)('%s %j has %s', (kind, exported, level, line, words) => {
    expect(bind(model, kind, [...exported])).toMatchObject({
      ...{ errors: [], warnings: [] },
      [level]: [{ line, message: expect.stringContaining(words) }],
    });
  });
});
