import { Cursor } from '../tokens/cursor';
import { anyOf, phrases, type Phrases } from '../tokens/phrases';
import { durationLength } from './duration';
import { timeAfter } from './time-words';

// "Is asking for 2 weeks" and "asking for access for 2 weeks" say how much is wanted.
const WAITED = phrases(`
  (waiting|waited) [for access|for this|for it|on this] [for], been (asking|blocked) [on this] for,
  blocked for`);
const ROUGHLY = phrases('over, about, almost, nearly, more than, the (last|past)');
const SOME_TIME = anyOf(
  durationLength,
  phrases('[a few|a couple of|several|many] (hours|days|weeks|months), a while, some time'),
);
const OF_ACCESS = phrases("of, ['s] [guest|temporary] access, only, contract, trial, pass");
const AGO = phrases('ago');

const timeWaited: Phrases = (tokens, at) => {
  const cursor = new Cursor(tokens, at);
  if (!cursor.take(WAITED)) return 0;
  cursor.take(ROUGHLY);
  return cursor.take(SOME_TIME) && !cursor.sees(OF_ACCESS) ? cursor.at - at : 0;
};

const timeAgo: Phrases = (tokens, at) => {
  const cursor = new Cursor(tokens, at);
  return cursor.take(SOME_TIME) && cursor.take(AGO) ? cursor.at - at : 0;
};

/** A time gone by. Only its own words are excused, since an end may follow in the same breath. */
export const HISTORY = anyOf(timeWaited, timeAgo, timeAfter(phrases('since [the], last')));
