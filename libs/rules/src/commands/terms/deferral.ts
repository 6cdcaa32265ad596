import { anyOf, phrases, type Phrases } from '../tokens/phrases';
import { durationLength } from './duration';
import { isDayWord } from './moment';

export const LATER = phrases(`
  when, whenever, once, after, before, as soon as, as of, effective, starting, beginning, later, soon,
  tomorrow, tonight, eventually, (next|this) (week|weekend|month|quarter|year|afternoon|evening),
  (at|by) [the] (end|start) of, (at|by) (eod|eow|noon|midnight), (from|in) next,
  on (her|his|their) (first|last|start) (day|date)`);
const POINTER = phrases('(on|from|at|by|in) [the|this|next], this, next');

const datedStart: Phrases = (tokens, at) => {
  const pointer = POINTER(tokens, at);
  const key = tokens[at + pointer]?.key ?? '';
  if (!pointer) return /^(?:mon|tues|wednes|thurs|fri|satur|sun)day$/.test(key) ? 1 : 0;
  const isDate =
    key !== 'today' && (isDayWord(key) || /^\d+(?:$|st|nd|rd|th|[ap]m|[:/.-])/.test(key));
  return isDate || durationLength(tokens, at + pointer) ? pointer + 1 : 0;
};

/** Words that put a change off to a later time. Acting on it now would not be what was asked. */
export const DEFERRAL = anyOf(LATER, datedStart);

const PERIOD_END = phrases('end of, eod, eow, eom');
const dayName: Phrases = (tokens, at) => (isDayWord(tokens[at]?.key ?? '') ? 1 : 0);

/** Any sign of a later time, including those too weak to stop a clause from being read. */
export const DEFERRAL_HINT = anyOf(DEFERRAL, PERIOD_END, dayName);
