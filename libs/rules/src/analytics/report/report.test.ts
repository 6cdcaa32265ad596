import fc from 'fast-check';
import { assess } from '../scoring/assess';
import { factsOf } from './facts';
import { numbersIn } from './numbers';
import { plainReport } from './plain-report';
import { renderHtml } from './render-html';
import { renderText } from './render-text';
import { verifyClaims } from './verify';

function assessment(team = 'Platform', members = 12) {
  const participation = { activeAuthors: 9, evenness: 0.8 };
  const counts = { message: 1200, question: 48, open_loop: 12, answered_1h: 36, friction: 30 };
  return assess({
    team,
    period: { from: '2026-03-02', to: '2026-03-08' },
    members: new Set(Array.from({ length: members }, (_, index) => `p${index}`)),
    participation,
    days: [{ day: '2026-03-02', counts, members, ...participation }],
  });
}

const facts = factsOf(assessment());
const problemsOf = (text: string, ...factIds: string[]) =>
  verifyClaims([{ text, factIds }], facts).rejected.flatMap(({ problems }) => problems);

test.each([
  ['1,200 messages, 3.50 hours.', ['1200', '3.5']],
  ['Twenty-five percent, or 25 %, or ２５％', ['25%', '25%', '25%']],
  ['one thousand two hundred and five', ['1205']],
  ['two dozen, 1.2k, a hundred', ['24', '1200', '100']],
  ['3x, three times, twice, half', ['3×', '3×', 'twice', 'half']],
  ['from 10-12, by -4, on 2026-03-02', ['10', '12', '-4', '2026-03-02']],
  ['½ or ٣ or 2,5', ['1⁄2', '٣', '2,5']],
  ['No one, someone and anyone often attend first', []],
])('the numbers in %j are %j', (text, numbers) => expect(numbersIn(text)).toEqual(numbers));

test('no digit goes unseen', () => {
  fc.assert(
    fc.property(fc.string(), fc.nat(), fc.string(), (before, number, after) => {
      expect(numbersIn(`${before}${number}${after}`)).not.toEqual([]);
    }),
    { seed: 1 },
  );
});

test('each fact supports itself, and a faithful rewording', () => {
  const claims = facts.map(({ id, text }) => ({ text, factIds: [id] }));
  expect(verifyClaims(claims, facts)).toEqual({ supported: claims, rejected: [] });
  expect(problemsOf('Twelve of 48 questions, 25%, went unanswered.', 'metric.open-loops')).toEqual(
    [],
  );
});

test.each([
  ['13 questions went unanswered.', '13'],
  ['Thirteen questions went unanswered.', '13'],
  ['12% of questions went unanswered.', '12%'],
  ['Open loops doubled.', 'doubled'],
  ['12 of 1,200 went unanswered.', '1200'],
])('%j is rejected', (text, number) => {
  expect(problemsOf(text, 'metric.open-loops')).toEqual([
    `"${number}" is not in the facts that it cites.`,
  ]);
});

test('a claim must cite facts that exist', () => {
  expect(problemsOf('All is well.')).toEqual(['It cites no fact.']);
  expect(problemsOf('All is well.', 'mood')).toEqual(['There is no fact "mood".']);
});

test('friction is drawn when chosen, and is never a fact', () => {
  const text = (friction: boolean) => renderText(plainReport(assessment(), { friction }));
  expect(text(true)).toContain('peak 2.5%');
  expect(text(false) + JSON.stringify(facts)).not.toMatch(/friction/i);
});

test('below the floor there are no facts, and the report says why', () => {
  const small = assessment('Platform', 9);
  expect(factsOf(small)).toEqual([]);
  expect(renderText(plainReport(small, { friction: true }))).toMatch(/WITHHELD.*fewer than 10/s);
});

test('a name cannot add markup to the page or commands to the terminal', () => {
  const report = plainReport(assessment('<script>"\x1b[2J'), { friction: true });
  expect(renderHtml(report)).toContain('<svg');
  expect(renderHtml(report)).not.toMatch(/<script|https?:|NaN/);
  expect(renderText(report)).not.toContain('\x1b');
});
