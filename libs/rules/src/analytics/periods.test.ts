import { firstOpenDay, lastReportableDay, periodsToReport, weekOf } from './periods';
import { addDays, WorkingTime } from './working-time';

const HOUR = 3_600_000;

test.each(['2026-12-28', '2026-12-31', '2027-01-03'])(
  '%s is in the week from 28 December',
  (day) => {
    expect(weekOf(day)).toEqual({ from: '2026-12-28', to: '2027-01-03' });
  },
);

test('a day stays open until its last messages have settled', () => {
  const calendar = new WorkingTime({
    timezone: 'Asia/Tokyo',
    workingDays: ['mon'],
    workingHours: { start: '09:00', end: '17:00' },
  });
  expect(firstOpenDay(Date.parse('2026-03-03T00:10+09:00'), calendar)).toBe('2026-03-02');
  expect(firstOpenDay(Date.parse('2026-03-03T00:11+09:00'), calendar)).toBe('2026-03-03');
});

test.each([
  ['Europe/London', '2026-03-30T09:00+01:00', '2026-03-29'],
  ['America/New_York', '2026-11-02T09:00-05:00', '2026-11-01'],
  ['Asia/Kathmandu', '2026-03-30T09:00+05:45', '2026-03-29'],
])('in %s, the week is due on Monday at 09:00 and not before', (zone, monday, sunday) => {
  expect(lastReportableDay(Date.parse(monday), zone)).toBe(sunday);
  expect(lastReportableDay(Date.parse(monday) - 1, zone)).toBe(addDays(sunday, -1));
});

describe('periodsToReport', () => {
  const days = (from: string, length: number) =>
    Array.from({ length }, (_, index) => addDays(from, index)).map((day) => ({
      period: { from: day, to: day },
      reported: false,
    }));
  const names = (periods) => periods.map(({ period }) => period.from);

  test.each([
    ['spring', '2026-03-25'],
    ['autumn', '2026-10-21'],
  ])('each day is reported once across the %s clock change and a 3-day outage', (_, from) => {
    const scored = days(from, 10);
    const sent = [];
    for (let hour = 0; hour < 12 * 24; hour++) {
      if (hour > 120 && hour < 192) continue;
      const last = lastReportableDay(Date.parse(from) + hour * HOUR, 'Europe/London');
      for (const due of periodsToReport(scored, last)) {
        due.reported = true;
        sent.push(due);
      }
    }
    expect(names(sent)).toEqual(names(scored));
  });

  test('imported history sends only its latest period, and older history none', () => {
    const scored = days('2026-01-01', 20);
    expect(names(periodsToReport(scored, '2026-06-01'))).toEqual(['2026-01-20']);
    scored[19]!.reported = true;
    expect(periodsToReport(scored, '2026-06-01')).toEqual([]);
  });

  test('a report is not sent more than 30 days late', () => {
    const scored = days('2026-01-01', 60);
    scored[0]!.reported = true;
    expect(names(periodsToReport(scored, '2026-03-01'))[0]).toBe('2026-01-30');
  });
});
