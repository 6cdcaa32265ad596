import type { PersonRef } from '@rookery/schemas';
import type { Remark } from '../clauses/clauses';
import { samePerson } from '../clauses/people';
import { FINITE_VERB, PEOPLE_NOUNS, REASON_OPENER } from '../clauses/vocabulary';
import { ask, questions } from '../questions';
import { anyOf, find, marks, phrases } from '../tokens/phrases';
import { spell } from '../tokens/token';

const ALSO = phrases('also, too, as well, same for');
const AND = marks('and', '&', '+', 'plus', 'or', '/', '•');
const LIST_GOES_ON = anyOf(AND, marks(',', ';', '\n', '|'));
const ASIDE_FROM_LIST = marks('.', '!', '?', ':', '-', '(');
const AFTER_AND = phrases('let (me|her|him|them|us) know, tell, notify, ping, cc, reason, <aside>');
/** After a list, these suggest that its last entry is being spoken to or about. */
const OTHER_ROLE = phrases(`
  approve, confirm, (can|could|would) you, stays, can stay, who (approved|asked|requested|agreed),
  for (approval|questions|visibility|awareness|info|information|reference),
  is (her|his|their|my) (manager|boss|lead|sponsor)`);
const EXPLANATION = anyOf(
  REASON_OPENER,
  AFTER_AND,
  phrases(`
    i, we, it, this, that, [a|an|our|my|the] new, [a|an] (${PEOPLE_NOUNS}), from, in, on, at, with,
    external, vendor, just, needed, required, urgent, approved, left, last day, no longer, moving,
    part of, sorry, contract, internship, project, audit, onboarding, offboarding, note`),
);

/** Whether a remark reads as an explanation, where it could also be somebody's name. */
export function isExplanation({ tokens }: Remark): boolean {
  const isReference = /\d/.test(tokens[0]?.key ?? '');
  return isReference || EXPLANATION(tokens, 0) > 0 || find(tokens, FINITE_VERB) !== undefined;
}

/** Asks about anyone in a remark whose role is not known. */
export function checkPeople(remark: Remark, people: PersonRef[]): void {
  const isTarget = (person: PersonRef) => people.some((target) => samePerson(target, person));
  const isContactLine =
    remark.position === 'signature' &&
    remark.tokens.filter(({ kind }) => kind === 'person').length === 1 &&
    !isExplanation(remark) &&
    !find(remark.joint, AND) &&
    !find(remark.tokens, ALSO);

  const mayBeBystander = remark.position === 'adjoining' && people.length > 1;
  if (mayBeBystander && find(remark.tokens, OTHER_ROLE)) {
    ask(questions.lastPerson(spell(remark.tokens)));
  }

  for (const token of remark.tokens) {
    if (token.kind === 'doubt') ask(token.question);
    if (token.kind === 'group') ask(questions.group(token.text));
    if (token.kind === 'link' && token.text.includes('@') && remark.position === 'adjoining') {
      ask(questions.notAPerson(token.text));
    }
    if (token.kind === 'aside' && token.excluded && token.people.some(isTarget)) {
      ask(questions.hedged(token.text));
    }
    if (token.kind !== 'person' || isContactLine) continue;
    // To name one of several again is to single them out.
    if (people.length > 1 || !isTarget(token.person)) ask(questions.strayPerson(token.text));
  }
}

/** Asks about words that stand where the list would go on, since they may be a name. */
export function checkForBareName(remark: Remark): void {
  const { tokens, joint, position } = remark;
  if (position === 'before' || position === 'note') return;
  const adjoins = position === 'adjoining';
  const couldBeEntry = adjoins && find(joint, LIST_GOES_ON) && !find(joint, ASIDE_FROM_LIST);
  const isName =
    adjoins && find(joint, AND)
      ? !AFTER_AND(tokens, 0)
      : (couldBeEntry || find(tokens, ALSO) || find(joint, marks('•'))) && !isExplanation(remark);
  if (isName) ask(questions.notAPerson(spell(tokens)));
}
