import type { PersonRef } from '@rookery/schemas';
import type { Cursor } from '../tokens/cursor';
import { anyOf, marks, phrases } from '../tokens/phrases';
import type { Token } from '../tokens/token';
import { readPerson } from './people';

export interface List {
  people: PersonRef[];
  /** What is said about single entries, such as "(contractor)". */
  notes: Token[][];
  /** The last entry has a line of its own, so what follows on that line may be about it alone. */
  stacked: boolean;
}

const MAX_NOTE_TOKENS = 60;
const LINE_BREAK = marks('\n', '•');
const JOINER = anyOf(
  marks(',', ';', '&', '/', '|'),
  phrases('(and|plus) [also], as well as, (along|together) with'),
);
const SEPARATOR = anyOf(LINE_BREAK, JOINER);
const PLUS = marks('+');

/** Reads people for as long as only separators and notes stand between them. */
export function readList(cursor: Cursor): List | undefined {
  const first = readPerson(cursor);
  if (!first) return undefined;
  const list: List = { people: [first], notes: [], stacked: false };

  for (let last = first; ;) {
    const note = cursor.attempt(() => readBracketedNote(cursor));
    if (note) list.notes.push(note);

    const next = cursor.attempt(() => readNextEntry(cursor, last, list.stacked));
    if (!next) return list;
    if (next.note.length) list.notes.push(next.note);
    list.people.push((last = next.person));
    list.stacked = next.stacked;
  }
}

function readBracketedNote(cursor: Cursor): Token[] | undefined {
  if (!cursor.take(marks('('))) return undefined;
  const note = cursor.until(marks(')', '\n'), MAX_NOTE_TOKENS);
  return cursor.take(marks(')')) ? note : undefined;
}

function readNextEntry(cursor: Cursor, last: PersonRef, stacked: boolean) {
  const note = cursor.take(marks('-', ':')) ? cursor.until(LINE_BREAK, MAX_NOTE_TOKENS) : undefined;
  if (note && !cursor.sees(LINE_BREAK)) return undefined;
  const gap = cursor.take(PLUS) ? cursor.since(cursor.at - 1) : cursor.skip(SEPARATOR);
  const bulleted = gap.some(({ key }) => key === '•');
  const joined = gap.some(({ key }) => key !== '\n');
  const newLine = gap.some(({ key }) => key === '\n');

  // "ann@co.test <eve@other.test>" is one contact that contradicts itself, not two people.
  if (cursor.key() === '(' || (!gap.length && cursor.key() === '<' && cursor.key(-1) !== '>')) {
    return undefined;
  }
  const person = readPerson(cursor);
  if (!person) return undefined;

  // A mention that nothing joins to the list is as likely a nudge to a colleague.
  const switchesKind = 'email' in person !== 'email' in last;
  const isAddressed = newLine && 'mention' in person && cursor.peek()?.kind === 'word';
  if (!joined && (switchesKind || (isAddressed && !cursor.sees(JOINER)))) return undefined;

  return { person, note: note ?? [], stacked: bulleted || (newLine ? !joined : stacked) };
}
