import type { Command } from '@rookery/schemas';
import { ADD, REMOVE } from '../clauses/verbs';
import { BOUNDARY, COURTESY, LEAD_IN, REASON_OPENER } from '../clauses/vocabulary';
import { ask, questions } from '../questions';
import { Cursor } from '../tokens/cursor';
import { anyOf, find, phrases } from '../tokens/phrases';
import { spell, type Message } from '../tokens/token';
import { requestNumber } from './request-number';

const OPENING = anyOf(
  BOUNDARY,
  LEAD_IN,
  phrases('never mind, nevermind, nvm, sorry, oops, actually'),
);
const CANCEL = phrases('(cancel|withdraw|retract) [my|the] [request|req] [number|no|no .|:] [#]');
const ACCESS_OF = phrases("access, membership, <person> 's");
const AFTER_NUMBER = anyOf(BOUNDARY, COURTESY, REASON_OPENER);
const SECOND_THOUGHT = phrases(
  "if, unless, when, once, after, wait, don't cancel, do not cancel, keep it",
);

export function readCancel({ tokens }: Message): Command | undefined {
  const cursor = new Cursor(tokens);
  cursor.skip(OPENING);
  if (!cursor.take(CANCEL) || cursor.sees(ACCESS_OF)) return undefined;

  const rest = tokens.slice(cursor.at);
  const number = /^\d/.test(cursor.key()) ? requestNumber(rest, 'cancel') : undefined;
  cursor.at++;
  if (number === undefined || !(cursor.done || cursor.sees(AFTER_NUMBER))) {
    ask(questions.whichRequest('cancel'));
  }
  if (find(rest, anyOf(ADD, REMOVE))) ask(questions.oneChange);
  const secondThought = find(rest, SECOND_THOUGHT, COURTESY);
  if (secondThought) ask(questions.hedged(spell(secondThought)));
  return { intent: 'cancel', number };
}
