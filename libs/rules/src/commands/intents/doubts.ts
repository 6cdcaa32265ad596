import type { PersonRef } from '@rookery/schemas';
import type { Remark } from '../clauses/clauses';
import { samePerson } from '../clauses/people';
import { ADD, REMOVE, type Intent } from '../clauses/verbs';
import { COURTESY, FINITE_VERB, LEAD_IN, PEOPLE_NOUNS, REASON_OPENER } from '../clauses/vocabulary';
import { ask, questions } from '../questions';
import { LIMIT_HINT } from '../terms/limit';
import { Cursor } from '../tokens/cursor';
import { anyOf, find, marks, phrases } from '../tokens/phrases';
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
  what happens, why, how, steps, not to, did (you|i|we|he|she|they)`);
const NEGATION = phrases("not, cannot, can't, won't");
/** In a note on one of several people, these set that person apart. */
const SETS_APART = phrases(`
  not, no, already, stay, stays, staying, later, manager, approver, requester, sponsor, cc, fyi, me`);

const CHANGE_VERB = { add: ADD, remove: REMOVE };
const OTHER_CHANGE = anyOf(
  ADD,
  REMOVE,
  phrases('replace, swap, move, revoke, take, drop, delete, make'),
);
const PRONOUN = phrases('her, him, them');
const ALSO = phrases('also, too, as well, same for');
const AND = marks('and', '&', '+', 'plus', 'or', '/', '•');
const LIST_GOES_ON = anyOf(AND, marks(',', ';', '\n', '|'));
const ASIDE_FROM_LIST = marks('.', '!', '?', ':', '-', '(');
const AFTER_AND = phrases('let (me|her|him|them|us) know, tell, notify, ping, cc, reason, <aside>');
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
}

function checkForSecondChange({ tokens }: Remark): void {
  const cursor = new Cursor(tokens);
  cursor.skip(LEAD_IN);
  const isNoun = cursor.key().endsWith('boarding');
  if (!isNoun && cursor.sees(OTHER_CHANGE)) ask(questions.oneChange);
}

function checkPeople(remark: Remark, people: PersonRef[]): void {
  const isTarget = (person: PersonRef) => people.some((target) => samePerson(target, person));
  const isContactLine =
    remark.position === 'signature' &&
    remark.tokens.filter(({ kind }) => kind === 'person').length === 1 &&
    !isExplanation(remark) &&
    !find(remark.joint, AND) &&
    !find(remark.tokens, ALSO);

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

function checkHedges({ tokens, position }: Remark, people: PersonRef[]): void {
  const isHedged =
    find(tokens, HEDGE, NO_HEDGE) ||
    (HEDGING_OPENER(tokens, 0) && !NO_HEDGING_OPENER(tokens, 0)) ||
    (position === 'before' && (find(tokens, FRAMING) || NEGATION(tokens, tokens.length - 1))) ||
    (position === 'note' && people.length > 1 && find(tokens, SETS_APART));
  if (isHedged) ask(questions.hedged(spell(tokens)));
}

function checkForBareName(remark: Remark): void {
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

function checkForLimit({ tokens }: Remark): void {
  // "She has been waiting for two weeks" is history.
  const isHistory =
    find(tokens, phrases('been, waited, ago')) && !find(tokens, phrases('until, till'));
  if (!isHistory && find(tokens, LIMIT_HINT, COURTESY))
    ask(questions.unreadableLimit(spell(tokens)));
}
