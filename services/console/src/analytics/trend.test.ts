import { describeTrend, type Period, runsOf, slotsOf } from './trend';

function day(date: number, load: number | null | 'withheld'): Period {
  const from = `2026-03-${String(date).padStart(2, '0')}`;
  const others = { responsiveness: 1, followThrough: 1, clarity: 1, participation: 1 };
  return load === 'withheld'
    ? { from, to: from, scores: null, withheld: { reason: 'too_few_authors', explanation: '' } }
    : { from, to: from, scores: { ...others, load }, withheld: null };
}

const periods = [
  day(1, 0),
  day(2, 20),
  day(3, 'withheld'),
  day(4, 40),
  day(5, null),
  day(6, 60),
  day(10, 99),
];

test('a line breaks at a period that is withheld, has no evidence or is missing', () => {
  const runs = runsOf(slotsOf(periods, 'load'));
  expect(runs.map((run) => run.map(({ score }) => score))).toEqual([[0, 20], [40], [60], [99]]);
});

test('periods are placed by date, and a single one in the middle', () => {
  expect(slotsOf(periods, 'load').map(({ x }) => x)).toEqual([5, 15, 25, 35, 45, 55, 95]);
  expect(slotsOf([day(1, 5)], 'load')[0]!.x).toBe(50);
});

test('a trend is told in words', () => {
  expect(describeTrend(slotsOf(periods, 'load'))).toBe(
    'From 0 for 1 Mar, to 99 for 10 Mar. No score for 2 of 7 periods.',
  );
  expect(describeTrend(slotsOf([day(1, 'withheld')], 'load'))).toBe('No period has a score.');
});
