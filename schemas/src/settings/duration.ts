import { z } from 'zod';

const UNIT_MS: Record<string, number> = {
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
  w: 604_800_000,
};
const DURATION =
  /^(\d{1,6}(?:\.\d{1,3})?) *(s|secs?|seconds?|m|mins?|minutes?|h|hrs?|hours?|d|days?|w|weeks?)$/i;
const HINT = 'expected a duration with a unit, such as 30m, 12h, 7d or "2 weeks"';

function toMilliseconds(text: string): number {
  const [, amount, unit = ''] = DURATION.exec(text.trim()) ?? [];
  return Math.round(Number(amount) * (UNIT_MS[unit.charAt(0).toLowerCase()] ?? NaN));
}

/** A span such as `7d` or `2 weeks`, from one second up to `max`, read as milliseconds. */
export function durationSchema(max: string): z.ZodType<number, string> {
  return z.string({ error: HINT }).transform((text, context) => {
    const ms = toMilliseconds(text);
    if (ms >= 1000 && ms <= toMilliseconds(max)) return ms;
    context.addIssue(Number.isNaN(ms) ? HINT : `must be between 1s and ${max}`);
    return z.NEVER;
  });
}
