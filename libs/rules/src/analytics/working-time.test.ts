import { analyticsTeamSchema } from '@rookery/schemas';
import fc from 'fast-check';
import { HOUR, MINUTE, WorkingTime } from './working-time';

const calendarOf = (settings: object) => new WorkingTime(analyticsTeamSchema.parse(settings));
const at = Date.parse;

test('Saturday to Monday at 09:20 is 20 working minutes', () => {
  const calendar = calendarOf({ timezone: 'Europe/Berlin' });
  const waited = calendar.between(at('2026-03-07T11:00+01:00'), at('2026-03-09T09:20+01:00'));
  expect(waited).toBe(20 * MINUTE);
});

test('working hours follow the clock when it changes', () => {
  const calendar = calendarOf({ timezone: 'America/New_York' });
  expect(calendar.after(at('2026-03-06T16:00-05:00'), 2 * HOUR)).toBe(at('2026-03-09T10:00-04:00'));
});

test.each([
  ['2026-03-29', 23],
  ['2026-10-25', 25],
])('a round-the-clock Sunday on %s has %d hours', (day, hours) => {
  const calendar = calendarOf({
    timezone: 'Europe/London',
    workingDays: ['Sunday'],
    workingHours: { start: '0:00', end: '24:00' },
  });
  expect(calendar.between(at(day) - 48 * HOUR, at(day) + 48 * HOUR)).toBe(hours * HOUR);
});

test.each([
  ['Pacific/Kiritimati', '2026-03-03'],
  ['UTC', '2026-03-02'],
  ['Pacific/Pago_Pago', '2026-03-01'],
])('one instant is, in %s, on %s', (timezone, day) => {
  expect(calendarOf({ timezone }).dayOf(at('2026-03-02T10:30Z'))).toBe(day);
});

test('after() undoes between()', () => {
  const zones = ['Australia/Lord_Howe', 'America/Santiago', 'Asia/Kathmandu'];
  const calendars = fc.constantFrom(...zones.map((timezone) => calendarOf({ timezone })));
  const times = fc.integer({ min: at('2026-01-01'), max: at('2027-01-01') });
  fc.assert(
    fc.property(calendars, times, fc.integer({ min: 1, max: 40 * HOUR }), (calendar, from, ms) => {
      expect(calendar.between(from, calendar.after(from, ms))).toBe(ms);
    }),
    { seed: 1 },
  );
});

test.each([
  { minMembers: 9 },
  { workingDays: [] },
  { workingHours: { start: '17:00', end: '9:00' } },
])('the settings refuse %j', (settings) =>
  expect(analyticsTeamSchema.safeParse(settings).success).toBe(false),
);
