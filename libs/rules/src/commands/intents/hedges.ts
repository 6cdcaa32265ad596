import type { PersonRef } from '@rookery/schemas';
import type { Remark } from '../clauses/clauses';
import { COURTESY } from '../clauses/vocabulary';
import { ask, questions } from '../questions';
import { anyOf, find, phrases } from '../tokens/phrases';
import { spell } from '../tokens/token';

/** Conditions, second thoughts and negations, wherever they stand. */
const HEDGE = phrases(`
  if, unless, whether, provided, assuming, suppose, supposing, imagine, hypothetically, maybe, perhaps,
  possibly, for example, example, e.g, not (sure|yet|now|really), never, nevermind, nvm, don't, do not,
  no need, must not, should not, shouldn't, (scratch|cancel|ignore|forget|undo) (that|this|it),
  disregard, hold (off|on), kidding, joking, jk, i (mean|meant), changed my mind, on second thought,
  on second thoughts, except, excluding, apart from, other than, only (when|once|after), <refusal>,
  original message, forwarded message`);
const NO_HEDGE = anyOf(
  COURTESY,
  phrases(`
    (don't|do not) (have|see|know|work|forget), (they|we|i) (don't|do not) need (access|it) (anymore|any),
    never (had|got|received|joined|used|started), let me know (if|whether)`),
);
const HEDGING_OPENER = phrases(`
  no, nope, not, wait, actually, oops, stop, cancel, ignore, skip, keep, leave, stays, already, pending,
  tbc, tbd, optional, correction, wrong, neither, either`);
const NO_HEDGING_OPENER = phrases(
  'no (longer|access), not (with us|in the team), already (approved|signed)',
);
/** Before an order, these make it something reported or wondered about. */
const FRAMING = phrases(`
  said, says, say, wrote, writes, typed, type, typing, tried, told, should (i|we), shall (i|we),
  what happens, why, how, steps, not to`);
const NEGATION = phrases("not, cannot, can't, won't");
const PICKS_ONE = phrases('the (former|latter), (only|just) (the first|the second|the last|one)');
/** In a note on one of several people, these set that person apart. */
const SETS_APART = phrases(`
  not, no, already, stay, stays, staying, later, manager, approver, requester, sponsor, cc, fyi, me`);

/** Asks if a remark makes the request conditional, withdrawn or merely reported. */
export function checkHedges({ tokens, position }: Remark, people: PersonRef[]): void {
  const isHedged =
    find(tokens, HEDGE, NO_HEDGE) ||
    (HEDGING_OPENER(tokens, 0) && !NO_HEDGING_OPENER(tokens, 0)) ||
    (position === 'before' && (find(tokens, FRAMING) || NEGATION(tokens, tokens.length - 1))) ||
    (people.length > 1 && find(tokens, PICKS_ONE)) ||
    (position === 'note' && people.length > 1 && find(tokens, SETS_APART));
  if (isHedged) ask(questions.hedged(spell(tokens)));
}
