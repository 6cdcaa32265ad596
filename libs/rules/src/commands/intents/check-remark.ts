import type { PersonRef } from '@rookery/schemas';
import type { Remark } from '../clauses/clauses';
import { ADD, REMOVE, type Intent } from '../clauses/verbs';
import { LEAD_IN } from '../clauses/vocabulary';
import { ask, questions } from '../questions';
import { Cursor } from '../tokens/cursor';
import { anyOf, phrases } from '../tokens/phrases';
import { checkForDeferral, checkForLimit } from './check-timing';
import { checkHedges } from './hedges';
import { checkForBareName, checkPeople } from './other-people';

const CHANGE_VERB = { add: ADD, remove: REMOVE };
const OTHER_CHANGE = anyOf(
  ADD,
  REMOVE,
  phrases('replace, swap, move, revoke, take, drop, delete, make'),
);
const PRONOUN = phrases('her, him, them');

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
