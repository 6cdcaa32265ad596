import type { DateTime } from 'luxon';

const WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');
const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );
const PERIODS = ['day', 'week', 'month', 'quarter', 'year'] as const;
const SHORTHAND = new Map(
  Object.entries({
    eod: 'end day',
    eow: 'end week',
    eom: 'end month',
    eoy: 'end year',
    tonight: 'today',
    noon: '12:00',
    midday: '12:00',
  }),
);
const NOISE = /^(?:the|of|on|at|this|coming|,)$/;
const CLOCK = /(?:^| )(\d{1,2})(?:(?::(\d\d))? ?([ap])m|:(\d\d))(?= |$)/;

/** A date without a year that went by this recently is a slip, not a wish for next year. */
const RECENT_DAYS = 31;

/** The position (from 1) of the name that a word spells or shortens, or 0. */
const positionIn = (names: string[], word: string) =>
  word.length < 3 ? 0 : names.findIndex((name) => name.startsWith(word)) + 1;

export function isDayWord(word: string): boolean {
  return word === 'tomorrow' || positionIn(WEEKDAYS, word) + positionIn(MONTHS, word) > 0;
}

/** Reads a day, a time or both, if they have only one meaning. A day lasts to its end. */
export function readMoment(words: string[], now: DateTime): DateTime | undefined {
  const text = words
    .filter((word) => !NOISE.test(word))
    .map((word) => SHORTHAND.get(word) ?? word.replace(/^(\d{1,2})(?:st|nd|rd|th)$/, '$1'))
    .join(' ');
  const clock = CLOCK.exec(text);
  const dayText = text
    .replace(CLOCK, '')
    .replace(/^end day (?=.)| end day$/, '')
    .trim();
  const day = clock && !dayText ? now : readDay(dayText, now);
  if (!day?.isValid) return undefined;
  return clock ? atTime(day, clock) : day.endOf('day');
}

function atTime(day: DateTime, [, hours, minutes, half, minutes24]: string[]) {
  const stated = Number(hours);
  const minute = Number(minutes ?? minutes24 ?? 0);
  // "5:30" could be morning or afternoon; "05:30" and "17:30" cannot.
  const isClear = half ? stated >= 1 && stated <= 12 : hours?.length === 2 && stated < 24;
  if (!isClear || minute > 59) return undefined;
  const hour = half ? (stated % 12) + (half === 'p' ? 12 : 0) : stated;
  return day.set({ hour, minute }).startOf('minute');
}

function readDay(text: string, now: DateTime): DateTime | undefined {
  if (text === 'today') return now;
  if (text === 'tomorrow') return now.plus({ days: 1 });

  const [first = '', ...rest] = text.split(' ');
  if (first === 'end') return readPeriodEnd(rest.join(' '), now);

  const weekday = positionIn(WEEKDAYS, first);
  if (!weekday) return readDate(text, now);
  if (!rest.length) return now.plus({ days: (weekday - now.weekday + 7) % 7 });
  const date = readDate(rest.join(' '), now);
  return date?.weekday === weekday ? date : undefined;
}

function readPeriodEnd(text: string, now: DateTime): DateTime | undefined {
  const month = positionIn(MONTHS, text);
  if (month) return now.plus({ months: (month - now.month + 12) % 12 }).endOf('month');
  const period = PERIODS.find((name) => text === name || text === `next ${name}`);
  if (period) return now.plus({ [period]: text === period ? 0 : 1 }).endOf(period);
  return text.startsWith('end') ? undefined : readDay(text, now);
}

function readDate(text: string, now: DateTime): DateTime | undefined {
  const iso = /^(\d{4})[-/](\d{1,2})[-/](\d{1,2})$/.exec(text);
  if (iso) return calendarDay(now, Number(iso[3]), Number(iso[2]), iso[1]);

  const [, one = '', other = '', year] = /^(\w+)[ /.-](\w+)(?:[ /.-](\d{4}))?$/.exec(text) ?? [];
  const numeric = /^[\d/.-]+$/.test(text);
  const monthOf = (word: string) => (numeric ? Number(word) : positionIn(MONTHS, word));
  const [dayFirst, monthFirst] = [
    calendarDay(now, Number(one), monthOf(other), year),
    calendarDay(now, Number(other), monthOf(one), year),
  ];
  // 01/02 is January in one office and February in the next.
  if (dayFirst && monthFirst && !dayFirst.equals(monthFirst)) return undefined;
  return dayFirst ?? monthFirst;
}

function calendarDay(now: DateTime, day: number, month: number, year?: string) {
  if (!(day >= 1 && day <= 31 && month >= 1 && month <= 12)) return undefined;
  const earliest = now.minus({ days: RECENT_DAYS });
  const years = year ? [Number(year)] : [now.year - 1, now.year, now.year + 1];
  return years
    .map((candidate) => now.set({ year: candidate, month, day }))
    .find((date) => date.day === day && (year !== undefined || date >= earliest));
}
