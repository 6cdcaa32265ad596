import type { Command } from '@rookery/schemas';
import { foldAsides } from '../clauses/asides';
import { distinct, SELF } from '../clauses/people';
import { ADD, REMOVE } from '../clauses/verbs';
import { BOUNDARY, LEAD_IN } from '../clauses/vocabulary';
import { ask, questions } from '../questions';
import { Cursor } from '../tokens/cursor';
import { anyOf, find, marks, phrases } from '../tokens/phrases';
import type { Message, Token } from '../tokens/token';
import { requestNumber } from './request-number';

const OPENING = anyOf(BOUNDARY, LEAD_IN);
const STATUS = phrases(`
  [what's|what is|check|show|show me|get|give me|tell me] [the|my|a] [request] status [update|check],
  [is there] any (update|updates|news|progress), what (happened|is happening) (to|with),
  [show|show me|list|where is|where's|where are] (my|open|pending|my open|my pending) (request|requests),
  (what's|what is|anything) [still] pending, pending, where is request, check [on] request`);
const SUBJECT = anyOf(
  OPENING,
  phrases("of, on, for, about, the, my, me, 's, request, requests, number, #, <person>, <doubt>"),
  (tokens, at) => (/^\d/.test(tokens[at]?.key ?? '') ? 1 : 0),
);

const QUESTION = phrases(`
  did, didn't, has, hasn't, have (you|they|we|i), was, wasn't, were, is, are, am i, does, who,
  (when|why) (did|was|were|will|is|isn't|hasn't|wasn't)`);
const ABOUT_MEMBERSHIP = phrases(`
  add, added, invite, invited, remove, removed, approved, rejected, pending, access, member, members,
  <person> [already|still] in`);
const CHANGE = anyOf(ADD, REMOVE);

/** "Status", or a question about what has become of a request. */
export function readStatus({ tokens }: Message): Command | undefined {
  const cursor = new Cursor(foldAsides(tokens));
  cursor.skip(OPENING);
  const subject = cursor.attempt(() => afterKeyword(cursor)) ?? afterQuestionWord(cursor);
  if (!subject) return undefined;

  for (const token of subject) {
    if (token.kind === 'doubt') ask(token.question);
  }
  const people = subject.flatMap((token) => {
    if (token.kind === 'person') return [token.person];
    return token.key === 'me' ? [{ mention: SELF }] : [];
  });
  const number = requestNumber(subject, 'status');
  return { intent: 'status', people: distinct(people), ...(number && { number }) };
}

function afterKeyword(cursor: Cursor): Token[] | undefined {
  if (!cursor.take(STATUS)) return undefined;
  const subject = cursor.skip(SUBJECT);
  return cursor.done ? subject : undefined;
}

function afterQuestionWord(cursor: Cursor): Token[] | undefined {
  if (!cursor.sees(QUESTION)) return undefined;
  const question = cursor.until(marks('?', '.', '!'));
  const namesOne = find(question, phrases('<person>, request, #, (was|am|have) i'));
  if (!namesOne || !find(question, ABOUT_MEMBERSHIP)) return undefined;
  if (find(cursor.tokens.slice(cursor.at), CHANGE)) ask(questions.oneChange);
  // Here a bare number is as likely a date or a count.
  return question.filter(
    ({ key }, at) => !/^\d/.test(key) || ['#', 'request'].includes(question[at - 1]?.key ?? ''),
  );
}
