import type { Weekday, WorkWindow } from '@rookery/schemas';
import { DateTime } from 'luxon';

const WEEKDAYS: Weekday[] = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];
/** Two weeks, since a clock change can swallow the only window of one. */
const DAYS_AHEAD = 15;

export function startOfDay(now: number, zone: string): number {
  return DateTime.fromMillis(now, { zone }).startOf('day').toMillis();
}

/** `now` if the window is open. An overnight window belongs to the day on which it opens. */
export function opensAt({ days, start, end, timezone }: WorkWindow, now: number): number {
  const today = DateTime.fromMillis(now, { zone: timezone }).startOf('day');
  for (let offset = -1; offset <= DAYS_AHEAD; offset++) {
    const day = today.plus({ days: offset });
    if (days && !days.some((name) => name === WEEKDAYS[day.weekday - 1])) continue;
    const opens = timeOn(day, start);
    const closes = timeOn(end < start ? day.plus({ days: 1 }) : day, end);
    if (now < closes && opens < closes) return Math.max(now, opens);
  }
  return Infinity;
}

/** By the wall clock, so a night is an hour longer or shorter when the clocks change. */
function timeOn(day: DateTime, time: string): number {
  const [hour, minute] = time.split(':').map(Number);
  return day.set({ hour, minute }).toMillis();
}
