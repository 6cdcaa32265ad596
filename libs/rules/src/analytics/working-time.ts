import type { AnalyticsTeamSettings, Day, Weekday } from '@rookery/schemas';
import { DateTime } from 'luxon';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const WEEKDAYS: Weekday[] = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];

export type WorkingWeek = Pick<AnalyticsTeamSettings, 'timezone' | 'workingDays' | 'workingHours'>;

interface LocalDay {
  name: Day;
  starts: number;
  /** Equal to `closes` on a day off. */
  opens: number;
  closes: number;
}

export function addDays(day: Day, days: number): Day {
  return new Date(Date.parse(day) + days * DAY).toISOString().slice(0, 10);
}

/** A team's calendar. Zone arithmetic is slow, so it is done once for each day: keep the instance. */
export class WorkingTime {
  /** By the number of the local date, counted from 1970-01-01. */
  private readonly days = new Map<number, LocalDay>();

  constructor(private readonly week: WorkingWeek) {}

  dayOf(time: number): Day {
    return this.day(this.dateOf(time)).name;
  }

  isWorking(time: number): boolean {
    const { opens, closes } = this.day(this.dateOf(time));
    return time >= opens && time < closes;
  }

  /** The working milliseconds from one instant to a later one. */
  between(from: number, to: number): number {
    let total = 0;
    for (let date = this.dateOf(from); this.day(date).starts < to; date++) {
      const { opens, closes } = this.day(date);
      total += Math.max(0, Math.min(to, closes) - Math.max(from, opens));
    }
    return total;
  }

  /** The instant at which this many working milliseconds have passed. */
  after(from: number, workingMs: number): number {
    let left = workingMs;
    for (let date = this.dateOf(from); ; date++) {
      const { opens, closes } = this.day(date);
      const start = Math.max(from, opens);
      if (start + left <= closes) return start + left;
      left -= Math.max(0, closes - start);
    }
  }

  private dateOf(time: number): number {
    let date = Math.floor(time / DAY) + 1; // No zone is more than a day ahead of UTC.
    while (this.day(date).starts > time) date--;
    return date;
  }

  private day(date: number): LocalDay {
    const day = this.days.get(date) ?? this.describe(date);
    this.days.set(date, day);
    return day;
  }

  private describe(date: number): LocalDay {
    const { timezone, workingDays, workingHours } = this.week;
    const midnight = DateTime.fromMillis(date * DAY, { zone: 'utc' });
    const at = (clock: string) =>
      midnight
        .plus({ hours: Number(clock.slice(0, 2)), minutes: Number(clock.slice(3)) })
        .setZone(timezone, { keepLocalTime: true })
        .toMillis();
    const works = workingDays.some((name) => name === WEEKDAYS[midnight.weekday - 1]);
    const starts = at('00:00');
    return {
      name: midnight.toFormat('yyyy-MM-dd'),
      starts,
      opens: works ? at(workingHours.start) : starts,
      closes: works ? at(workingHours.end) : starts,
    };
  }
}
