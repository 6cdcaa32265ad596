import type { Remark } from '../clauses/clauses';
import { COURTESY, FINITE_VERB } from '../clauses/vocabulary';
import { ask, questions } from '../questions';
import { DEFERRAL_HINT, LATER } from '../terms/deferral';
import { durationLength } from '../terms/duration';
import { HISTORY } from '../terms/history';
import { LIMIT_HINT } from '../terms/limit';
import { PLAIN_TIME, TIME, timeAfter } from '../terms/time-words';
import { anyOf, find, phrases, type Phrases } from '../tokens/phrases';
import { spell } from '../tokens/token';
import { isExplanation } from './other-people';

const HARMLESS = anyOf(COURTESY, HISTORY, phrases('happy (monday|friday)'));

const START = phrases(`
  (start|starts|starting|started|join|joins|joining|joined|begins|began|arrives|arriving|arrived)
    [us|with us|here|work|the team|the company] [on|in|from] [the],
  (start date|first day) [is|was|will be] [on] [the], new (starter|hire|joiner) [on|from]`);
const DEADLINE = phrases('(need|needs) [it|this|access] (by|before)');
const SETTLED = phrases('(approved|agreed|asked|requested|signed|hired|discussed) [it|this] on');
const NO_END = anyOf(HARMLESS, timeAfter(anyOf(START, DEADLINE, SETTLED)));

const PAST = phrases(`
  was, were, had, did, didn't, hasn't, haven't, went, left, ended, expired, finished, completed,
  resigned, retired, quit, departed, moved, transferred, switched, changed, joined, started, stopped,
  let go, laid off, fired, dismissed, terminated, ago, yesterday, last (week|month|year)`);
const STILL_TO_COME = anyOf(
  phrases(`
    is, are, it's, be, will, won't, would, he'll, she'll, they'll, should, must, can, going to,
    leave, leaves, leaving, ends, ending, finishes, finishing, expires, moves, moving, goes, starts,
    starting, joins, joining, stay, stays, staying, next, coming, tomorrow, tonight, soon, effective,
    as of, until, till, notice, scheduled, planned, extended, postponed, (day|days|week|weeks|month|months) left`),
  timeAfter(phrases('(to|for|from) [the]')),
);
const STAYS_ON = phrases('until, till, (days|weeks|months) (left|notice), shortly');

/** A signature may hold a name such as Jan or April. */
function timeIn(remark: Remark): Phrases {
  return remark.position === 'signature' && !isExplanation(remark) ? PLAIN_TIME : TIME;
}

/** Any time in a remark may be when access is to end, unless it is known to be something else. */
export function checkForLimit(remark: Remark): void {
  if (find(remark.tokens, anyOf(LIMIT_HINT, timeIn(remark)), NO_END)) {
    ask(questions.unreadableLimit(spell(remark.tokens)));
  }
}

/** "He left on Friday" explains a removal; "he leaves on Friday" may schedule it. */
export function checkForDeferral(remark: Remark): void {
  const { tokens, position } = remark;
  if (find(tokens, PAST) && !find(tokens, STILL_TO_COME, HARMLESS)) return;
  // In a sentence or a signature, "in 3" or "may" is seldom a date.
  const isFragment = position !== 'signature' && !find(tokens, FINITE_VERB);
  const later = anyOf(isFragment ? DEFERRAL_HINT : LATER, timeIn(remark), durationLength, STAYS_ON);
  if (find(tokens, later, HARMLESS)) ask(questions.deferred(spell(tokens)));
}
