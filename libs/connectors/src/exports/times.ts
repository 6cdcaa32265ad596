import { DateTime } from 'luxon';
import { Skip, type ReadContext } from './source';

const ISO_8601 =
  /^(\d{4})-?(\d\d)-?(\d\d)[t ](\d\d):?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)? ?(?:(z|utc|gmt)|([+-])([01]\d):?([0-5]\d)?)?$/i;

// Outside these years, a time is a placeholder or is in another unit.
const EARLIEST = Date.UTC(1980, 0);
const LATEST = Date.UTC(2200, 0);

const NO_TIME = new Skip('no time');

export function readIsoTime(value: unknown, context: ReadContext): number | Skip {
  if (value === undefined || value === null || value === '') return NO_TIME;
  const match = typeof value === 'string' ? ISO_8601.exec(value.trim()) : null;
  if (!match) return badTime(value, 'write a date and time such as 2026-03-02T09:30:00Z');
  const [, year, month, day, hour, minute, second = '00', fraction = '', utc, sign] = match;
  const clock = `${year}-${month}-${day}T${hour}:${minute}:${second}`;
  const asUtc = Date.parse(`${clock}Z`);
  // Date.parse takes 30 February for 2 March.
  if (!isPlausible(asUtc) || new Date(asUtc).getUTCDate() !== Number(day)) {
    return badTime(value, 'no such time between 1980 and 2200');
  }
  const time = asUtc + Number(`0.${fraction}`) * 1000;
  if (utc) return time;
  if (sign) {
    const offsetMinutes = Number(match[10]) * 60 + Number(match[11] ?? 0);
    return time - Number(`${sign}1`) * offsetMinutes * 60_000;
  }
  context.note(
    `Times that name no zone were read as ${context.timezone}. If that is wrong, pass --timezone.`,
  );
  return DateTime.fromISO(clock, { zone: context.timezone }).toMillis() + (time - asUtc);
}

export function readUnixSeconds(value: unknown): number | Skip {
  if (value === undefined || value === null) return NO_TIME;
  const time = typeof value === 'object' ? NaN : Number(value) * 1000;
  return isPlausible(time) ? time : badTime(value, 'expected seconds since 1970');
}

function isPlausible(time: number): boolean {
  return time >= EARLIEST && time < LATEST;
}

function badTime(value: unknown, fix: string): Skip {
  return new Skip('unreadable time', `${JSON.stringify(value).slice(0, 40)}: ${fix}`);
}
