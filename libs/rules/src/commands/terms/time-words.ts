import { FINITE_VERB } from '../clauses/vocabulary';
import { Cursor } from '../tokens/cursor';
import { anyOf, phrases, type Phrases } from '../tokens/phrases';

const WEEKDAY = '(?:mon|tues|wednes|thurs|fri|satur|sun)days?';
const SHORT_DAY = 'mon|tues?|weds?|thu|thurs?|fri|sat|sun';
const MONTH =
  'jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sept?|september|oct(?:ober)?|(?:nov|dec)(?:ember)?';
const NAME = `(?:${WEEKDAY}|${SHORT_DAY}|${MONTH})`;
const NUMBER = '\\d{1,4}(?:st|nd|rd|th)?';
const whole = (pattern: string) => new RegExp(`^(?:${pattern})$`);

const DAY_NAME = whole(NAME);
const DAY_NUMBER = whole(NUMBER);
const PLAINLY_A_TIME = whole(
  [
    `${WEEKDAY}|tomorrow|tmrw|tonight|eo[dwmy]|christmas|xmas|easter`,
    `(?:${NUMBER}-?|${NAME}[-/]|mid-)+${NAME}(?:-?${NUMBER})?|${NAME}-?${NUMBER}`,
    '\\d{4}-\\d\\d-\\d\\d.*|(?!24/7$)\\d\\d?/\\d\\d?(?:[-/].*)?|\\d\\d?[.-]\\d\\d?[.-]\\d{4}.*',
    '\\d\\d?(?:st|nd|rd|th)-\\d\\d?(?:st|nd|rd|th)|\\d\\d?(?::\\d\\d)?[ap]m|\\d\\d?:\\d\\d',
  ].join('|'),
);
const PERIODS = 'week|weekend|month|quarter|year|sprint|term|semester|summer|winter|spring|autumn';
const PERIOD = phrases(`
  (this|next|all|the coming|over the) (${PERIODS}), this (afternoon|evening),
  (end|rest) of [the|this|next] (day|${PERIODS}), (month|quarter|year) end, (month-end|year-end)`);
const POINTER = /^(?:in|on|for|from|to|of|this|next|early|mid|late|until|till|through|is)$/;
const NAMES_A_PERSON = phrases('(approved|requested|sponsored|confirmed) by, ask, cc, per, with');

/** A time in words that could be nothing else. */
export const PLAIN_TIME: Phrases = anyOf(PERIOD, (tokens, at) => {
  const cursor = new Cursor(tokens, at);
  const [before, key, after] = [cursor.key(-1), cursor.key(), cursor.key(1)];
  if (PLAINLY_A_TIME.test(key)) return 1;
  if (DAY_NAME.test(key)) return DAY_NUMBER.test(after) ? 2 : POINTER.test(before) ? 1 : 0;
  if (DAY_NUMBER.test(key) && DAY_NAME.test(after)) return 2;
  // "The 3rd party" is no date.
  const isOrdinal = /^\d\d?(?:st|nd|rd|th)$/.test(key);
  return isOrdinal && /^(?:|of|to|at|only)$/.test(after) ? 1 : 0;
});

/** Also a lone "March" or "Fri", unless it stands as a name or a verb: "Jan asked", "he may". */
export const TIME: Phrases = anyOf(PLAIN_TIME, (tokens, at) => {
  const key = tokens[at]?.key ?? '';
  if (!DAY_NAME.test(key) || FINITE_VERB(tokens, at + 1)) return 0;
  if (NAMES_A_PERSON(tokens, at - 1) === 1 || NAMES_A_PERSON(tokens, at - 2) === 2) return 0;
  return /^(?:may|sat)$/.test(key) && tokens[at + 1] ? 0 : 1;
});

/** These words and the one time that they introduce, such as "starts on Monday 9 Nov at 9am". */
export function timeAfter(words: Phrases): Phrases {
  const link = phrases('[at|on|of] [the]');
  return (tokens, at) => {
    const cursor = new Cursor(tokens, at);
    if (!cursor.take(words) || /[a-z]-(?:[a-z]|\d)/.test(cursor.key())) return 0;
    if (!cursor.take(TIME)) return 0;
    while (cursor.attempt(() => (cursor.take(link), cursor.take(TIME)) || undefined));
    return cursor.at - at;
  };
}
