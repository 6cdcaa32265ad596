import type { DayActivity, SignalCounts, Tuning } from '@rookery/schemas';
import { addDays } from '../working-time';
import { participationOf } from './activity';
import { baselineOf, findAnomalies } from './anomalies';
import { assess } from './assess';
import { checkFloor } from './floor';
import { findInsights } from './insights';
import { scorePillars } from './scores';
import { tuneThresholds } from './tuner';

const people = (size: number, from = 0) =>
  new Set(Array.from({ length: size }, (_, index) => `p${from + index}`));

function day(counts: SignalCounts, number = 0, activeAuthors = 8): DayActivity {
  return { day: addDays('2026-03-01', number), counts, members: 10, activeAuthors, evenness: 0.9 };
}

test.each([
  ['10 members and 5 authors', {}, undefined],
  ['9 members', { members: people(9) }, 'too_few_members'],
  ['9 members and a lowered floor', { members: people(9), minMembers: 2 }, 'too_few_members'],
  ['a raised floor', { minMembers: 11 }, 'too_few_members'],
  ['4 authors', { activeAuthors: 4 }, 'too_few_authors'],
  ['another team with one more person', { scoredTeams: [people(11)] }, 'overlapping_team'],
  ['another team with two swapped', { scoredTeams: [people(10, 2)] }, 'overlapping_team'],
  ['another team with five more', { scoredTeams: [people(15)] }, undefined],
  ['another team of the same people', { scoredTeams: [people(10)] }, undefined],
])('the floor, given %s', (_, change, reason) => {
  expect(checkFloor({ members: people(10), activeAuthors: 5, ...change })?.reason).toBe(reason);
});

test('participation comes from counts alone', () => {
  expect(participationOf([5, 5, 0, 5])).toEqual({ activeAuthors: 3, evenness: 1 });
  expect(participationOf([97, 1, 1, 1])).toEqual({ activeAuthors: 4, evenness: 0.28 });
});

test('scores follow the documented formulas', () => {
  const answers = { answered_1h: 5, answered_4h: 3, open_loop: 2, timely_reply: 3, slow_reply: 1 };
  const rest = { task: 10, task_no_owner: 5, task_no_deadline: 2, message: 100, after_hours: 10 };
  expect(scorePillars(day({ ...answers, ...rest, long_thread: 2, unresolved_thread: 1 }))).toEqual({
    responsiveness: 74,
    followThrough: 71,
    clarity: 62,
    participation: 85,
    load: 80,
  });
});

test('there is no score without evidence', () => {
  expect(Object.values(scorePillars(day({}, 0, 0)))).toEqual([null, null, null, null, null]);
  expect(scorePillars(day({ slow_reply: 1, timely_reply: 1 })).responsiveness).toBe(50);
});

test('an insight needs its rate and enough cases', () => {
  const rules = (counts: SignalCounts) => findInsights(day(counts)).map(({ rule }) => rule);
  expect(rules({ open_loop: 2, answered_1h: 8 })).toEqual(['open-loops']);
  expect(rules({ open_loop: 1, answered_1h: 9 })).toEqual([]);
  expect(rules({ open_loop: 3 })).toEqual([]);
});

test('"not useful" quiets a rule within bounds, and wears off', () => {
  const nights = (start: Tuning, count: number, votes: number) =>
    Array.from({ length: count }).reduce<Tuning>(
      (tuning) => tuneThresholds(tuning, { 'open-loops': votes }),
      start,
    );
  expect(nights({}, 1, 99)).toEqual({ 'open-loops': 1.1 });
  const most = nights({}, 50, 99);
  expect(most).toEqual({ 'open-loops': 1.5 });
  expect(findInsights(day({ open_loop: 2, answered_1h: 8 }), most)).toEqual([]);
  expect(findInsights(day({ open_loop: 3, answered_1h: 7 }), most)).toHaveLength(1);
  expect(nights(most, 100, 0)).toEqual({});
});

describe('anomalies', () => {
  const usual = (days: number) =>
    Array.from({ length: days }, (_, number) => day({ message: 100, after_hours: 5 }, number));
  const lateNight = day({ message: 100, after_hours: 40 }, 40);

  test('wait for 3 days, and are fully confident at 30', () => {
    expect([2, 3].map((days) => baselineOf(days).warmingUp)).toEqual([true, false]);
    expect(findAnomalies(lateNight, usual(2))).toEqual([]);
    expect(findAnomalies(lateNight, usual(3))).toMatchObject([{ confidence: 0.1 }]);
    expect(findAnomalies(lateNight, usual(35))).toMatchObject([
      { metric: 'after-hours', value: 0.4, usual: 0.05, confidence: 1 },
    ]);
  });

  test('leave out a swing that is normal for the team', () => {
    const swings = usual(30).map((_, n) => day({ message: 100, after_hours: n % 2 ? 40 : 0 }, n));
    expect(findAnomalies(lateNight, swings)).toEqual([]);
  });

  test('leave out the first open loops that could have fallen due', () => {
    const answered = (days: number) => usual(days).map((_, n) => day({ answered_1h: 10 }, n));
    const unanswered = day({ answered_1h: 5, open_loop: 5 }, 40);
    expect(findAnomalies(unanswered, answered(3))).toEqual([]);
    expect(findAnomalies(unanswered, answered(4))).toMatchObject([{ metric: 'open-loops' }]);
  });

  test('never come of friction, and nor do insights', () => {
    const heated = day({ message: 100, after_hours: 5, friction: 90 }, 40);
    expect([...findAnomalies(heated, usual(30)), ...findInsights(heated)]).toEqual([]);
  });
});

describe('an assessment', () => {
  const input = {
    team: 'Platform',
    period: { from: '2026-03-02', to: '2026-03-03' },
    members: people(10),
    participation: { activeAuthors: 8, evenness: 0.9 },
    days: [day({ message: 1 }, 0), day({ message: 20 }, 1), day({ message: 300 }, 2, 4)],
  };

  test('adds up its own days, and shows none with too few authors', () => {
    expect(assess(input)).toMatchObject({
      activity: { counts: { message: 320 } },
      days: [{ day: '2026-03-02' }],
    });
  });

  test('below the floor holds no figure', () => {
    const keys = Object.keys(assess({ ...input, members: people(9) }));
    expect(keys).toEqual(['team', 'period', 'withheld']);
  });
});
