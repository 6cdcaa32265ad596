import type { PersonRef } from '@rookery/schemas';
import type { Remark } from '../clauses/clauses';
import { ADD, REMOVE, type Intent } from '../clauses/verbs';
import { COURTESY, FINITE_VERB, LEAD_IN } from '../clauses/vocabulary';
import { ask, questions } from '../questions';
import { DEFERRAL_HINT } from '../terms/deferral';
import { LIMIT_HINT } from '../terms/limit';
import { Cursor } from '../tokens/cursor';
import { anyOf, find, phrases } from '../tokens/phrases';
import { spell } from '../tokens/token';
import { checkHedges } from './hedges';
import { checkForBareName, checkPeople } from './other-people';

const CHANGE_VERB = { add: ADD, remove: REMOVE };
const OTHER_CHANGE = anyOf(
  ADD,
  REMOVE,
  phrases('replace, swap, move, revoke, take, drop, delete, make'),
);
const PRONOUN = phrases('her, him, them');
const PAST = phrases('been, waited, ago');
const FUTURE = phrases('until, till, only, for the next');

/** "Ann needs access, please add her" says one thing twice. */
export function repeatsOrder({ tokens }: Remark, intent: Intent): boolean {
  const cursor = new Cursor(tokens);
  cursor.skip(LEAD_IN);
  return cursor.take(CHANGE_VERB[intent]) && cursor.take(PRONOUN) && cursor.done;
}

/** Asks if a remark could change who is meant, or whether, or for how long. */
export function checkRemark(remark: Remark, intent: Intent, people: PersonRef[]): void {
  if (repeatsOrder(remark, intent)) return;
  checkForSecondChange(remark);
  checkPeople(remark, people);
  checkHedges(remark, people);
  checkForBareName(remark);
  if (intent === 'add') checkForLimit(remark);
  else checkForDeferral(remark);
}

function checkForSecondChange({ tokens }: Remark): void {
  const cursor = new Cursor(tokens);
  cursor.skip(LEAD_IN);
  const isNoun = cursor.key().endsWith('boarding');
  if (!isNoun && cursor.sees(OTHER_CHANGE)) ask(questions.oneChange);
}

function checkForLimit({ tokens }: Remark): void {
  // "She has been waiting for two weeks" is history.
  const isHistory = find(tokens, PAST) && !find(tokens, FUTURE);
  if (!isHistory && find(tokens, LIMIT_HINT, COURTESY))
    ask(questions.unreadableLimit(spell(tokens)));
}

/** "He left on Friday" explains a removal; a bare "end of the month" tries to schedule it. */
function checkForDeferral({ tokens, position }: Remark): void {
  if (position === 'signature' || find(tokens, FINITE_VERB)) return;
  if (find(tokens, DEFERRAL_HINT, COURTESY)) ask(questions.deferred(spell(tokens)));
}
