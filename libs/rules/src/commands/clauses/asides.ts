import type { PersonRef } from '@rookery/schemas';
import { Cursor } from '../tokens/cursor';
import { anyOf, marks, phrases } from '../tokens/phrases';
import { spell, type Token } from '../tokens/token';
import { readPerson } from './people';
import { GREETING } from './vocabulary';

const EXCLUSION = phrases(`
  not, except [for], excluding, without, instead of, rather than, in place of, keep, skip,
  (don't|do not|never|no need to) (add|invite|include|remove|kick)`);

const COPY = phrases("(cc|bcc|fyi|/cc|cc'ing|ccing|copying) [:]");
const ROLE_BEFORE = anyOf(
  COPY,
  GREETING,
  phrases(`
    thanks, thank you, on behalf of, [as] per, (ask|contact|ping|notify|tell),
    (approved|requested|sponsored|authorised|authorized|confirmed|ok'd|signed off|replaced) by [:],
    (approval|ok|request) (from|of), (agreed|checked|cleared|confirmed|discussed) with,
    [her|his|their|my|the] (manager|boss|lead|sponsor|approver|requester|host|contact) (is|:),
    (reports|reporting) to, (works|working|work) (with|for), (covering|cover|covers) [for],
    replacing, replaces, to replace, (taking|takes) over from, (filling|standing) in for`),
);

const ROLE_AFTER = phrases(`
  is (her|his|their|my|the) (manager|boss|lead|sponsor|approver|host),
  [has] [already] (approved|agreed|signed off|ok'd|okayed) [it|this], (asked for|requested) (it|this),
  [please|pls|can you|could you|can|will|to] approve [it|this], fyi`);

const NEW_CLAUSE = marks(',', ';', '.', '(', '-', '\n');
const AND = marks('and', 'or', 'nor', '&');
const AND_OR_COMMA = anyOf(AND, marks(','));

/** Folds each phrase that gives people a known role other than the target into one token. */
export function foldAsides(tokens: Token[]): Token[] {
  const folded: Token[] = [];
  const cursor = new Cursor(tokens);

  for (let first = cursor.peek(); first; first = cursor.peek()) {
    const from = cursor.at;
    const excluded = cursor.sees(EXCLUSION);
    const people =
      cursor.attempt(() => roleFirst(cursor)) ?? cursor.attempt(() => roleLast(cursor));
    if (people) {
      const span = { text: spell(cursor.since(from)), end: cursor.peek(-1)?.end ?? first.end };
      folded.push({ ...first, ...span, kind: 'aside', key: '<aside>', people, excluded });
    } else {
      folded.push(first);
      cursor.at++;
    }
  }
  return folded;
}

function roleFirst(cursor: Cursor): PersonRef[] | undefined {
  // After "not Bob," the next person may well be wanted; after "cc Bob," they are copied too.
  const isCopy = cursor.sees(COPY);
  if (!cursor.take(EXCLUSION) && !cursor.take(ROLE_BEFORE)) return undefined;
  if (isCopy && cursor.take(marks('<group>'))) return [];

  const people: PersonRef[] = [];
  for (let person = readPerson(cursor); person;) {
    people.push(person);
    person = cursor.attempt(() => {
      const joined = cursor.skip(isCopy ? AND_OR_COMMA : AND).length > 0;
      return joined || isCopy ? readPerson(cursor) : undefined;
    });
  }
  return people.length ? people : undefined;
}

function roleLast(cursor: Cursor): PersonRef[] | undefined {
  const opensClause = cursor.at === 0 || NEW_CLAUSE(cursor.tokens, cursor.at - 1) > 0;
  const person = opensClause ? readPerson(cursor) : undefined;
  // "Bob approved by Cy" makes Cy the approver, not Bob.
  return person && cursor.take(ROLE_AFTER) && cursor.key() !== 'by' ? [person] : undefined;
}
