import type { Day, Period, PeriodKind } from '@rookery/schemas';
import { DateTime } from 'luxon';
import { SETTLE_MS } from './tracking/thread';
import { addDays, type WorkingTime } from './working-time';

const REPORT_HOUR = 9;
/** After an outage, a report older than this is no longer news. */
const CATCH_UP_DAYS = 30;

/** The first day whose signals may still change. Every day before it can be scored. */
export function firstOpenDay(now: number, calendar: WorkingTime): Day {
  return calendar.dayOf(now - SETTLE_MS - 1);
}

/** Monday to Sunday. */
export function weekOf(day: Day): Period {
  const from = addDays(day, 1 - DateTime.fromISO(day, { zone: 'utc' }).weekday);
  return { from, to: addDays(from, 6) };
}

/** The last day that a report may cover: one is due at 09:00 on the day after its period. */
export function lastReportableDay(now: number, timezone: string): Day {
  const local = DateTime.fromMillis(now, { zone: timezone });
  return addDays(local.toFormat('yyyy-MM-dd'), local.hour < REPORT_HOUR ? -2 : -1);
}

/**
 * Which of a team's scored periods of one kind, oldest first, are owed a report: those since its
 * last one. With no last one it is only the latest, so that imported history sends no flood.
 */
export function periodsToReport<Scored extends { period: Period; reported: boolean }>(
  scored: Scored[],
  lastReportable: Day,
): Scored[] {
  const due = scored.filter(({ period }) => period.to <= lastReportable);
  const last = scored.findLastIndex(({ reported }) => reported);
  if (last < 0) return due.slice(-1);
  const oldest = addDays(lastReportable, -CATCH_UP_DAYS);
  return due.slice(last + 1).filter(({ period }) => period.to >= oldest);
}

export const PERIOD_NAMES: Record<PeriodKind, string> = { daily: 'Daily', weekly: 'Weekly' };
