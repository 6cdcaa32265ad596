import type { CommandContext } from '../context';
import { ask, questions } from '../questions';
import { LIMIT_OPENER } from '../terms/limit';
import { noTerms, readLooseTerm, type Terms } from '../terms/terms';
import { Cursor } from '../tokens/cursor';
import { anyOf, find, marks, phrases } from '../tokens/phrases';
import { spell, type Token } from '../tokens/token';
import { readList } from './list';
import { readPeopleFirst, readVerbFirst, type Order } from './orders';
import {
  BOUNDARY,
  COURTESY,
  FINITE_VERB,
  GREETING,
  LEAD_IN,
  REASON_OPENER,
  SIGN_OFF,
} from './vocabulary';

/** A clause that is not an order. */
export interface Remark {
  tokens: Token[];
  /** The marks and courtesies between it and what came before. */
  joint: Token[];
  /** `adjoining`: straight after an order, where a list could have gone on. */
  position: 'before' | 'adjoining' | 'after' | 'signature' | 'note';
}

export interface Clauses {
  orders: Order[];
  remarks: Remark[];
  /** Terms that stand as clauses of their own: "Add Ann. Until Friday, please." */
  terms: Terms;
}

const JOINT = anyOf(BOUNDARY, COURTESY, GREETING);
const NEW_SENTENCE = marks('.', '!', '?', ':', '-', '\n', '<emoji>');
const NEW_REQUEST = phrases('please, pls, plz, (can|could) you, thanks, thank you');
const REMARK_END = anyOf(BOUNDARY, NEW_REQUEST);
const AFTER_TERMS = anyOf(
  BOUNDARY,
  SIGN_OFF,
  REASON_OPENER,
  marks('<person>', '<doubt>', '<group>'),
);

/** Splits a message into orders and the remarks around them. */
export function readClauses(tokens: Token[], context: CommandContext): Clauses {
  const cursor = new Cursor(tokens);
  const clauses: Clauses = { orders: [], remarks: [], terms: noTerms() };
  let position: Remark['position'] = 'before';

  for (let joint = cursor.skip(JOINT); !cursor.done; joint = cursor.skip(JOINT)) {
    if (position !== 'before' && find(joint, SIGN_OFF)) position = 'signature';
    const isFirst = clauses.remarks.length === 0;
    const order = cursor.attempt(() => readOrder(cursor, joint, isFirst, context));

    if (order) {
      clauses.orders.push(order);
      position = 'adjoining';
      expectClauseEnd(cursor);
    } else if (readLooseTerm(cursor, clauses.terms, context)) {
      expectClauseEnd(cursor);
    } else {
      clauses.remarks.push({ tokens: readRemark(cursor), joint, position });
      if (position === 'adjoining') position = 'after';
    }
  }
  return clauses;
}

function readOrder(cursor: Cursor, joint: Token[], isFirst: boolean, context: CommandContext) {
  cursor.skip(LEAD_IN);
  // A command in quotation marks or a code block, after other words, is being talked about.
  if (cursor.peek()?.quoted && cursor.peek()?.kind === 'word' && !isFirst) return undefined;
  const order = readVerbFirst(cursor, context);
  // After "Bob and", the list would be missing its first member.
  if (order || !(isFirst || find(joint, NEW_SENTENCE))) return order;
  return readPeopleFirst(cursor, context);
}

/** Unknown words may undo what was read, as in "remove Bob's laptop". */
function expectClauseEnd(cursor: Cursor): void {
  if (cursor.done || cursor.sees(AFTER_TERMS)) return;
  ask(questions.unknownWords(spell(cursor.until(BOUNDARY))));
}

function readRemark(cursor: Cursor): Token[] {
  const from = cursor.at;
  // A list is passed whole, so that its tail is never taken for the subject of a new clause.
  if (!readList(cursor)) cursor.at++;
  let isStatement = FINITE_VERB(cursor.tokens, from) > 0;
  while (!cursor.done && !cursor.sees(REMARK_END)) {
    // "For the audit until Friday" sets a limit; "she is away until Friday" may not.
    if (!isStatement && cursor.sees(LIMIT_OPENER)) break;
    isStatement ||= cursor.sees(FINITE_VERB);
    cursor.at++;
  }
  return cursor.since(from);
}
