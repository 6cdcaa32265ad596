// The console's words are English, so its dates and numbers are too. Times are in the reader's zone.
const LOCALE = 'en-GB';
const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

const relative = new Intl.RelativeTimeFormat(LOCALE);
const date = new Intl.DateTimeFormat(LOCALE, { dateStyle: 'medium' });
const dateAndTime = new Intl.DateTimeFormat(LOCALE, { dateStyle: 'medium', timeStyle: 'short' });
const calendarDay = new Intl.DateTimeFormat(LOCALE, {
  day: 'numeric',
  month: 'short',
  timeZone: 'UTC',
});
const whole = new Intl.NumberFormat(LOCALE);
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumFractionDigits: 1 });

export const numberText = (value: number): string => whole.format(value);
export const compactText = (value: number): string => compact.format(value);
export const momentText = (at: string): string => dateAndTime.format(new Date(at));

/** A calendar day names no zone, so it reads the same everywhere. */
export const dayText = (day: string): string => calendarDay.format(new Date(day));

export function periodText({ from, to }: { from: string; to: string }): string {
  return from === to ? dayText(from) : `${dayText(from)} to ${dayText(to)}`;
}

export function relativeText(at: string, now: number): string {
  const ahead = Date.parse(at) - now;
  const distance = Math.abs(ahead);
  if (distance < MINUTE_MS) return 'just now';
  if (distance < HOUR_MS) return relative.format(Math.trunc(ahead / MINUTE_MS), 'minute');
  if (distance < DAY_MS) return relative.format(Math.trunc(ahead / HOUR_MS), 'hour');
  if (distance <= 31 * DAY_MS) return relative.format(Math.round(ahead / DAY_MS), 'day');
  return `on ${date.format(new Date(at))}`;
}

export function countOf(count: number, noun: string): string {
  return `${numberText(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** "channel-enabled" and "expiresAt" become "Channel enabled" and "Expires at". */
export function labelOf(name: string): string {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[-_]/g, ' ')
    .toLowerCase()
    .replace(/\bci\b/, 'CI')
    .replace('github', 'GitHub');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** "in Slack", "in the console" */
export function placeText(via: string): string {
  return `in ${via === 'console' ? 'the console' : labelOf(via)}`;
}

export function firstLine(text: string, limit = 200): string {
  const [line = ''] = text.trim().split('\n', 1);
  return line.length > limit ? `${line.slice(0, limit).toWellFormed()}…` : line;
}
