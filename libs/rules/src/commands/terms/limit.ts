import type { AccessLimit } from '@rookery/schemas';
import { DateTime } from 'luxon';
import { BOUNDARY } from '../clauses/vocabulary';
import type { CommandContext } from '../context';
import { MAX_ACCESS_DAYS } from '../limits';
import { ask, questions } from '../questions';
import type { Cursor } from '../tokens/cursor';
import { anyOf, phrases, type Phrases } from '../tokens/phrases';
import { spell } from '../tokens/token';
import { amountOf, DAY, durationLength, readDuration } from './duration';
import { isDayWord, readMoment } from './moment';

const MAX_MOMENT_TOKENS = 8;
const FOR = phrases(`
  [just|only] for [just|only|exactly|up to|the next|the coming|a period of],
  (expires|expiring|expire) (in|after), (duration|expiry) :`);
const UNTIL = phrases(`
  [just|only|up] (until|till|til|untill) [:], (expires|expiring|expire|expiry) [:]`);
/** These mean "until" only before a date: "through the portal" does not. */
const THROUGH = phrases('through, thru, ending, ends, up to');
const REST_OF = phrases('[just|only] for the rest of');
const ONE_DAY = phrases('[just|only] for (today|the day), today only, (just|only) today');

const VAGUE = phrases(`
  temporarily, temporary, temp access, short-term, short term, time-limited, briefly, end date,
  last day, for (now|a while|a bit|a short|a limited|some time|the time being|the moment),
  for the (duration|length|rest|remainder|next|coming), for (q1|q2|q3|q4), during, while,
  for [a|an|the|this|next|one] (sprint|quarter|term|semester|summer|winter|spring|autumn|weekend),
  for [the|this|next] (hour|morning|afternoon|evening|night|week|month|year),
  (this|next) (week|month) only, (only|just) (this|next) (week|month),
  hours, days, weeks, months, fortnight, (business|working) day, half (a|an)`);
const TAKEN_BACK = phrases(`
  (be|get|gets) (removed|revoked|offboarded|taken off|taken out), (need|needs) removing,
  (remove|revoke|offboard) (her|him|them|it|his|their|access), (should|must|will|can) (end|expire|lapse),
  fixed-term, fixed term, (here|with us|in|visiting) [just|only] today`);
const MISSPELT_UNIT = /^(?:w[ek]{1,4}|m[onth]{3,5}|d[ay]{1,3}|h[our]{2,4}|y[ear]{2,4})s?$/;

/** "For 2 wekes", "for Friday", "through March": a time, whether or not it can be read. */
const roughTime: Phrases = (tokens, at) => {
  const opener = FOR(tokens, at) || THROUGH(tokens, at);
  if (!opener) return 0;
  const [first = '', second = ''] = tokens
    .slice(at + opener, at + opener + 2)
    .map(({ key }) => key);
  const isTime = /^an?$/.test(first)
    ? MISSPELT_UNIT.test(second) || durationLength(tokens, at + opener) > 0
    : /^(?:\d|-$|end$)/.test(first) || amountOf(first) !== undefined || isDayWord(first);
  return isTime ? opener + 1 : 0;
};

const ENDING = phrases(`
  (end|ends|ending|lapse|expire|expires|finishes|leaves|leaving|over) [on|in|at|by] [the|this|next]`);

/** "Access should end Friday", "she leaves in March". */
const datedEnding: Phrases = (tokens, at) => {
  const length = ENDING(tokens, at);
  const next = tokens[at + length]?.key ?? '';
  return length && (isDayWord(next) || /^(?:\d|(?:end|week|month)$)/.test(next)) ? length + 1 : 0;
};

export const LIMIT_OPENER = anyOf(UNTIL, REST_OF, ONE_DAY, roughTime);

/** Any sign that access is meant to end. One that is not read as a limit must be asked about. */
export const LIMIT_HINT = anyOf(LIMIT_OPENER, VAGUE, TAKEN_BACK, datedEnding, durationLength);

/** Reads a limit if one starts here, and asks if it cannot be read to its end. */
export function readLimit(
  cursor: Cursor,
  context: CommandContext,
  end: Phrases,
): AccessLimit | undefined {
  if (!cursor.sees(LIMIT_OPENER) && !cursor.sees(durationLength)) return undefined;
  const from = cursor.at;
  const limit = cursor.attempt(() => readLength(cursor)) ?? readEnd(cursor, context);
  if (!limit || !(cursor.done || cursor.sees(end))) {
    cursor.until(BOUNDARY);
    ask(questions.unreadableLimit(spell(cursor.since(from))));
  }

  const length = 'forMs' in limit ? limit.forMs : limit.until - context.now;
  if (length <= 0) ask(questions.pastLimit(spell(cursor.since(from))));
  if (length > MAX_ACCESS_DAYS * DAY) ask(questions.longLimit);
  return limit;
}

function readLength(cursor: Cursor): AccessLimit | undefined {
  cursor.take(FOR);
  const forMs = readDuration(cursor);
  return forMs === undefined ? undefined : { forMs };
}

function readEnd(cursor: Cursor, context: CommandContext): AccessLimit | undefined {
  const now = DateTime.fromMillis(context.now, { zone: context.timezone });
  if (!now.isValid) return undefined;
  if (cursor.take(ONE_DAY)) return { until: now.endOf('day').toMillis() };
  const prefix = cursor.take(REST_OF) ? ['end'] : [];
  if (!prefix.length && !cursor.take(UNTIL) && !cursor.take(THROUGH)) return undefined;

  for (let length = MAX_MOMENT_TOKENS; length > 0; length--) {
    const words = cursor.tokens.slice(cursor.at, cursor.at + length).map(({ key }) => key);
    // A trailing "on" or comma belongs to what follows the date.
    if (words.length < length || /^(?:,|on|at|of|the|this)$/.test(words.at(-1) ?? '')) continue;
    const moment = readMoment([...prefix, ...words], now);
    if (!moment) continue;
    cursor.at += length;
    return { until: moment.toMillis() };
  }
  return undefined;
}
