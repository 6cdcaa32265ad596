import { Cursor } from '../tokens/cursor';
import { marks, type Phrases } from '../tokens/phrases';

const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

// A lone "m" could be minutes or months, so it is neither.
const UNITS: [RegExp, number][] = [
  [/^(?:s|secs?|seconds?)$/, 1000],
  [/^(?:mins?|minutes?)$/, 60_000],
  [/^(?:h|hrs?|hours?)$/, HOUR],
  [/^(?:d|days?)$/, DAY],
  [/^(?:w|wks?|weeks?)$/, 7 * DAY],
  [/^fortnights?$/, 14 * DAY],
  [/^(?:mos?|mths?|months?)$/, 30 * DAY],
  [/^(?:y|yrs?|years?)$/, 365 * DAY],
];

const COUNTING = 'zero one two three four five six seven eight nine ten eleven twelve'.split(' ');
const NUMBER_WORDS = new Map([
  ...COUNTING.map((word, value) => [word, value] as const),
  ...Object.entries({ a: 1, an: 1, fourteen: 14, fifteen: 15, twenty: 20, thirty: 30 }),
  ...Object.entries({ sixty: 60, ninety: 90 }),
]);
const AMOUNT_WITH_UNIT = /^(\d{1,9}(?:\.\d{1,2})?|[a-z]{3,8}(?=-))-?([a-z]+)$/;

export function amountOf(word: string): number | undefined {
  return /^\d{1,9}(?:\.\d{1,2})?$/.test(word) ? Number(word) : NUMBER_WORDS.get(word);
}

/** Reads "2 weeks", "3d" or "a week and 2 days" as milliseconds. */
export function readDuration(cursor: Cursor): number | undefined {
  const first = readPart(cursor);
  if (first === undefined) return undefined;
  const second = cursor.attempt(() => {
    cursor.take(marks('and'));
    return readPart(cursor);
  });
  return Math.round(first + (second ?? 0));
}

export const durationLength: Phrases = (tokens, at) => {
  const cursor = new Cursor(tokens, at);
  return readDuration(cursor) === undefined ? 0 : cursor.at - at;
};

function readPart(cursor: Cursor): number | undefined {
  const joined = AMOUNT_WITH_UNIT.exec(cursor.key());
  const amount = amountOf(joined?.[1] ?? cursor.key());
  if (amount === undefined) return undefined;
  const unit = joined?.[2] ?? cursor.key(1);
  const size = UNITS.find(([name]) => name.test(unit))?.[1];
  if (size === undefined) return undefined;
  cursor.at += joined ? 1 : 2;
  return amount * size;
}
