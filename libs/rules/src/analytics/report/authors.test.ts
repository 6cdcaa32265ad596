import fc from 'fast-check';
import { applyVerdicts, problemsOfSummary, readClaims } from './authors';

const claims = [
  { text: '12 of 40 questions went unanswered.', factIds: ['a'] },
  { text: 'Load scored 55.', factIds: ['b'] },
];

test('claims are read from inside a code fence', () => {
  expect(readClaims(`Here:\n\`\`\`json\n${JSON.stringify(claims)}\n\`\`\``)).toEqual(claims);
});

test('any reply reads as a list of well-formed claims', () => {
  fc.assert(
    fc.property(
      fc.oneof(
        fc.json(),
        fc.string(),
        fc.array(fc.jsonValue()).map((items) => JSON.stringify(items)),
      ),
      (reply) => {
        const isWellFormed = ({ text, factIds }) => text !== '' && Array.isArray(factIds);
        expect(readClaims(reply).every(isWellFormed)).toBe(true);
      },
    ),
    { seed: 7 },
  );
});

test.each([
  ['[true, false]', [claims[0]]],
  ['[true]', []],
  ['["true", 1]', []],
  ['Both are fine.', []],
])('the verdict %s', (reply, supported) => {
  const verification = applyVerdicts(claims, reply);
  expect(verification.supported).toEqual(supported);
  expect(verification.rejected).toHaveLength(2 - supported.length);
});

test("a summary may use only its claims' numbers", () => {
  expect(problemsOfSummary('Load was 55, and 12 of 40 questions waited.', claims)).toEqual([]);
  expect(problemsOfSummary('30% of questions waited.', claims)).toEqual([
    expect.stringContaining('30%'),
  ]);
  expect(problemsOfSummary('', claims)).toEqual(['It is empty.']);
});
