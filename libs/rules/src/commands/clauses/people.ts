import type { PersonRef } from '@rookery/schemas';
import type { Cursor } from '../tokens/cursor';
import { anyOf, marks, phrases } from '../tokens/phrases';
import type { Token } from '../tokens/token';
import { BOUNDARY, COURTESY, FINITE_VERB, REASON_OPENER } from './vocabulary';

/** The mention that stands for "me". The caller knows who sent the message. */
export const SELF = 'me';

const MAX_NAME_WORDS = 5;
const ME = phrases('me, myself');
const MY_ACCESS = phrases('my (access|membership)');
const MAILTO = phrases('mailto :');
const NAME_WORD = /^\p{L}[\p{L}\p{M}'’.-]*$/u;
const CAPITALISED = /^[\p{Lu}\p{Lo}]/u;
const NOT_IN_A_NAME = anyOf(
  BOUNDARY,
  COURTESY,
  FINITE_VERB,
  REASON_OPENER,
  phrases(`
    not, no, never, don't, except, excluding, without, instead, maybe, if, unless, the, of, to, from,
    by, with, like, as, via, all, everyone, me, my, her, his, their, our, add, remove, keep, skip, ask,
    ignore, tell, ping, notify, contact, manager, boss, approver, sponsor, requester, owner, admin`),
);

const identity = (person: PersonRef) => ('email' in person ? person.email : `@${person.mention}`);

export function samePerson(one: PersonRef, other: PersonRef): boolean {
  return identity(one) === identity(other);
}

export function distinct(people: PersonRef[]): PersonRef[] {
  return [...new Map(people.map((person) => [identity(person), person])).values()];
}

/** Reads one person: an address, a mention, "me", or a name together with its address. */
export function readPerson(cursor: Cursor): PersonRef | undefined {
  if (cursor.take(ME) || (cursor.sees(MY_ACCESS) && cursor.take(marks('my')))) {
    return { mention: SELF };
  }
  const person =
    cursor.attempt(() => readEnclosed(cursor)) ?? cursor.attempt(() => readNamed(cursor));
  // Mail clients repeat the address: ann@co.test <ann@co.test>.
  if (person && cursor.sees(marks('<', '('))) {
    cursor.attempt(() => {
      const repeat = readEnclosed(cursor);
      return repeat && samePerson(repeat, person) ? repeat : undefined;
    });
  }
  return person;
}

function readEnclosed(cursor: Cursor): PersonRef | undefined {
  const closer = cursor.take(marks('<')) ? '>' : cursor.take(marks('(')) ? ')' : undefined;
  cursor.take(MAILTO);
  const token = cursor.peek();
  if (token?.kind !== 'person') return undefined;
  cursor.at++;
  return !closer || cursor.take(marks(closer)) ? token.person : undefined;
}

/** Words before an address are dropped only on evidence that they are its owner's name. */
function readNamed(cursor: Cursor): PersonRef | undefined {
  let name = readName(cursor);
  const surnameFirst = name.length === 1 && cursor.take(marks(','));
  if (surnameFirst) name = readName(cursor);
  // Outlook puts a department or "(External)" between the name and the address.
  if (cursor.key() === '(' && cursor.peek(1)?.kind === 'word' && cursor.key(3) === '<')
    cursor.at += 3;
  cursor.take(marks('-', ':', 'at'));

  const bracket = cursor.key();
  const person = name.length ? readEnclosed(cursor) : undefined;
  if (!person || !('email' in person)) return undefined;

  const fits = resembles(name, person.email);
  const isFullName = CAPITALISED.test(name[0]?.text ?? '') && (surnameFirst || name.length > 1);
  if (bracket === '<') return fits || isFullName ? person : undefined;
  if (surnameFirst) return undefined;
  return fits || (bracket === '(' && isFullName) ? person : undefined;
}

function readName(cursor: Cursor): Token[] {
  const name: Token[] = [];
  for (let token = cursor.peek(); token && name.length < MAX_NAME_WORDS; token = cursor.peek()) {
    if (!NAME_WORD.test(token.text) || token.key === 'at' || cursor.sees(NOT_IN_A_NAME)) break;
    if (token.key.endsWith("'s")) break;
    name.push(token);
    cursor.at += token.text.length === 1 && cursor.key(1) === '.' ? 2 : 1;
  }
  return name;
}

/** Ann Lee resembles ann@, ann.lee@, annl@ and alee@, but not anna.ray@. */
function resembles(name: Token[], email: string): boolean {
  const letters = (text = '') => text.normalize('NFD').replace(/[^\p{L}._-]/gu, '');
  const first = letters(name[0]?.key);
  const last = name.length > 1 ? letters(name.at(-1)?.key) : '';
  const parts = letters(email.split(/[@+]/)[0]).split(/[._-]/);
  const forms = [first, first + last, first + last.charAt(0), last && first.charAt(0) + last];
  return forms.some((form) => form && (parts.includes(form) || parts.join('') === form));
}
