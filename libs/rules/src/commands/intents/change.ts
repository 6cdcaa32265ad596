import type { AccessLimit, ChangeCommand } from '@rookery/schemas';
import { foldAsides } from '../clauses/asides';
import { readClauses, type Remark } from '../clauses/clauses';
import type { Order } from '../clauses/orders';
import { distinct } from '../clauses/people';
import { resolvePronoun } from '../clauses/pronouns';
import { ADD, REMOVE, type Intent } from '../clauses/verbs';
import { BOUNDARY, LEAD_IN } from '../clauses/vocabulary';
import type { CommandContext } from '../context';
import { ask, questions } from '../questions';
import type { Terms } from '../terms/terms';
import { Cursor } from '../tokens/cursor';
import { anyOf, find, phrases } from '../tokens/phrases';
import type { Message, Token } from '../tokens/token';
import { checkRemark, repeatsOrder } from './check-remark';
import { readReason } from './reason';
import { checkForUnstatedTeam, chooseTeam } from './which-team';

const EXCHANGE = phrases('replace, swap, switch, move, transfer');

/** Reads a change of membership, or asks what keeps the message from being one. */
export function readChange(message: Message, context: CommandContext): ChangeCommand {
  const tokens = foldAsides(message.tokens);
  const asWritten = readClauses(tokens, context);
  const resolved = asWritten.orders.length ? undefined : resolvePronoun(tokens, context);
  const clauses = resolved ? readClauses(resolved, context) : asWritten;
  const { orders } = clauses;
  const intent = orders[0]?.intent ?? ask(whyNoOrder(tokens));
  if (orders.some((order) => order.intent !== intent)) ask(questions.oneChange);

  const people = distinct(orders.flatMap(({ list }) => list.people));
  const notes = readNotes(orders, people.length, context);
  const remarks = [...clauses.remarks, ...notes.remarks];
  for (const remark of remarks) checkRemark(remark, intent, people);

  // With several orders, terms that stand apart could belong to any one of them.
  if (orders.length > 1 && statesAny(clauses.terms)) ask(questions.differentTerms);
  const stated = orders.map(({ terms }) => [terms, clauses.terms, ...notes.terms]);
  const team = agreed(stated.map((terms) => chooseTeam(terms, intent)));
  const limit = agreed(stated.map((terms) => chooseLimit(terms, intent)));
  if (!stated.flat().some(({ places }) => places.length)) {
    checkForUnstatedTeam(remarks, intent, context);
  }

  const explanations = remarks.filter((remark) => !repeatsOrder(remark, intent));
  const reason = readReason(explanations, message.text);
  return {
    intent,
    people,
    ...(team && { team }),
    ...(limit && { limit }),
    ...(reason && { reason }),
    text: message.text,
  };
}

const statesAny = ({ places, limits }: Terms) => places.length + limits.length > 0;

function readNotes(orders: Order[], peopleCount: number, context: CommandContext) {
  const notes = orders.flatMap(({ list }) => list.notes).map((note) => readClauses(note, context));
  if (notes.some((note) => note.orders.length)) ask(questions.oneChange);
  const terms = notes.map((note) => note.terms).filter((one) => statesAny(one) || one.temporary);
  if (terms.length && peopleCount > 1) ask(questions.differentTerms);
  const remarks = notes.flatMap((note) => note.remarks);
  return { terms, remarks: remarks.map((remark): Remark => ({ ...remark, position: 'note' })) };
}

function chooseLimit(terms: Terms[], intent: Intent): AccessLimit | undefined {
  const limit = agreed(terms.flatMap(({ limits }) => limits));
  const temporary = terms.find((one) => one.temporary)?.temporary;
  if (intent === 'remove' && (limit || temporary)) ask(questions.timedRemoval);
  if (temporary && !limit) ask(questions.unreadableLimit(temporary));
  return limit;
}

function agreed<T>(values: T[]): T | undefined {
  if (new Set(values.map((value) => JSON.stringify(value))).size > 1) ask(questions.differentTerms);
  return values[0];
}

function whyNoOrder(tokens: Token[]): string {
  for (const token of tokens) {
    if (token.kind === 'doubt') return token.question;
    if (token.kind === 'group') return questions.group(token.text);
  }
  const cursor = new Cursor(tokens);
  cursor.skip(anyOf(BOUNDARY, LEAD_IN));
  if (cursor.sees(ADD)) return questions.who('add');
  if (cursor.sees(REMOVE)) return questions.who('remove');
  if (!find(tokens, phrases('<person>, <aside>'))) return questions.notUnderstood;
  return cursor.sees(EXCHANGE) ? questions.oneChange : questions.notAnOrder;
}
