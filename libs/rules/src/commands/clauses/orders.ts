import type { CommandContext } from '../context';
import { ask, questions } from '../questions';
import { noTerms, readTerm, type Terms } from '../terms/terms';
import type { Cursor } from '../tokens/cursor';
import { anyOf, find, marks, phrases } from '../tokens/phrases';
import { readList, type List } from './list';
import { SELF } from './people';
import { ASKING_PREDICATES, PLACEHOLDER, PREDICATES, VERBS, type Intent, type Verb } from './verbs';
import { COURTESY } from './vocabulary';

/** A verb, the people it governs, and the terms said in the same breath. */
export interface Order {
  intent: Intent;
  list: List;
  terms: Terms;
}

const BEFORE_LIST = anyOf(PLACEHOLDER, COURTESY, marks(':', ',', '-', '?', '\n', '•'));
const MODAL = phrases('can, could, may');
const SINGULAR = phrases('needs, wants, requires, has');

/** Reads "add Ann to Design" and its kin. */
export function readVerbFirst(cursor: Cursor, context: CommandContext): Order | undefined {
  return firstReading(cursor, VERBS, (verb) => {
    const from = cursor.at;
    const terms = noTerms();
    let list: List | undefined;
    do {
      list = cursor.attempt(() => {
        if (terms.saidAccess && verb.via && cursor.take(verb.via)) cursor.skip(BEFORE_LIST);
        return readList(cursor);
      });
    } while (!list && (cursor.take(BEFORE_LIST) || readTerm(cursor, terms, context, verb)));
    return list && finish(cursor, from, verb, list, terms, context);
  });
}

/** Reads "Ann needs access" and "could Ann be added". */
export function readPeopleFirst(cursor: Cursor, context: CommandContext): Order | undefined {
  const predicates = cursor.take(MODAL) ? ASKING_PREDICATES : PREDICATES;
  cursor.take(PLACEHOLDER);
  const list = cursor.take(marks('i'))
    ? { people: [{ mention: SELF }], notes: [], stacked: false }
    : readList(cursor);
  if (!list) return undefined;

  // In "@Bob, ann@co.test needs access", Bob is being spoken to.
  const [first, second] = list.people;
  const mayAddressFirst = first && second && 'mention' in first && 'email' in second;
  if (mayAddressFirst || (second && cursor.sees(SINGULAR))) return undefined;

  cursor.skip(COURTESY);
  return firstReading(cursor, predicates, (verb) =>
    finish(cursor, cursor.at, verb, { ...list, stacked: false }, noTerms(), context),
  );
}

function firstReading(cursor: Cursor, verbs: Verb[], read: (verb: Verb) => Order | undefined) {
  for (const verb of verbs) {
    const order = cursor.attempt(() =>
      !verb.words || cursor.take(verb.words) ? read(verb) : undefined,
    );
    if (order) return order;
  }
  return undefined;
}

function finish(
  cursor: Cursor,
  from: number,
  verb: Verb,
  list: List,
  terms: Terms,
  context: CommandContext,
): Order | undefined {
  const stated = terms.places.length + terms.limits.length;
  while (readTerm(cursor, terms, context, verb));
  if (verb.needs && !find(cursor.since(from), verb.needs)) return undefined;
  if (list.stacked && terms.places.length + terms.limits.length > stated) {
    ask(questions.differentTerms);
  }
  return { intent: verb.intent, list, terms };
}
