import type { AccessLimit } from '@rookery/schemas';
import { ACCESS, type Verb } from '../clauses/verbs';
import { BOUNDARY, COURTESY, REASON_OPENER, SIGN_OFF } from '../clauses/vocabulary';
import type { CommandContext } from '../context';
import { ask, questions } from '../questions';
import type { Cursor } from '../tokens/cursor';
import { anyOf, phrases } from '../tokens/phrases';
import { spell } from '../tokens/token';
import { DEFERRAL } from './deferral';
import { LIMIT_OPENER, readLimit } from './limit';
import { readPlace, type Place } from './team';

/** Where and for how long, as stated. Whether the statements agree is judged later. */
export interface Terms {
  places: Place[];
  limits: AccessLimit[];
  /** The word by which the access was called temporary. */
  temporary?: string;
  saidAccess?: boolean;
}

export const noTerms = (): Terms => ({ places: [], limits: [] });

const TEMPORARY = phrases('temporarily, temporary, temp, on a temporary basis');
const ROLE = phrases(`
  [as] [a|an|the] [team] (owner|owners|co-owner|admin|admins|administrator|moderator),
  (read-only|readonly|read only|write) access`);
const FILLER = anyOf(
  COURTESY,
  phrases(`
    too, also, as well, again, back, instead, only, today, from (now|today) [on], here, for (me|us), permanently, for good,
    indefinitely, as [a|an] [new|team|regular|external] (member|members|guest|guests)`),
);
const ACCESS_PHRASE = phrases("['s] [with|of] [guest|member|team|full] (access|membership)");
const PARTICLE = { add: phrases('in, on board, aboard'), remove: phrases('out, off') };
const TERM_START = phrases('to, into, onto, from, in, on, [of] access');

/** Where a team's name or a date may end. */
const TERM_END = anyOf(
  BOUNDARY,
  REASON_OPENER,
  FILLER,
  TEMPORARY,
  TERM_START,
  LIMIT_OPENER,
  DEFERRAL,
  phrases('as, if, unless, with, not, except, <person>, <doubt>'),
);

/** Reads one team, limit or filler that belongs to a verb. Says whether there was one. */
export function readTerm(
  cursor: Cursor,
  terms: Terms,
  context: CommandContext,
  verb: Verb,
): boolean {
  if (cursor.sees(ROLE)) ask(questions.membersOnly);
  if (cursor.sees(SIGN_OFF)) return false;
  if (cursor.take(FILLER) || readTime(cursor, terms, context)) return true;
  if (cursor.take(ACCESS_PHRASE)) return (terms.saidAccess = true);
  const place = readTeamNotReason(cursor, context);
  if (!place && cursor.sees(REASON_OPENER)) return false;
  if (place) terms.places.push(place);
  return Boolean(place) || cursor.take(PARTICLE[verb.intent]) || cursor.take(verb.needs ?? ACCESS);
}

/** Reads terms that open a clause. There, "in Sales" or "from Acme" more often describes someone. */
export function readLooseTerm(cursor: Cursor, terms: Terms, context: CommandContext): boolean {
  const from = cursor.at;
  for (;;) {
    if (cursor.sees(ROLE)) ask(questions.membersOnly);
    if (
      readTime(cursor, terms, context) ||
      cursor.attempt(() => readLoosePlace(cursor, terms, context))
    )
      continue;
    if (cursor.at === from || cursor.sees(SIGN_OFF) || !cursor.take(FILLER))
      return cursor.at > from;
  }
}

function readLoosePlace(cursor: Cursor, terms: Terms, context: CommandContext): true | undefined {
  const place = readTeamNotReason(cursor, context);
  if (!place || !(place.direction === 'in' || (place.direction === 'out' && place.sure))) {
    return undefined;
  }
  terms.places.push(place);
  return true;
}

/** "To help out" starts a reason, unless there is a team of that name. */
function readTeamNotReason(cursor: Cursor, { teams }: CommandContext): Place | undefined {
  const mayBeReason = cursor.sees(REASON_OPENER);
  return cursor.attempt(() => {
    const place = readPlace(cursor, teams, TERM_END);
    return mayBeReason && !teams.some(({ name }) => name === place?.name) ? undefined : place;
  });
}

function readTime(cursor: Cursor, terms: Terms, context: CommandContext): boolean {
  const from = cursor.at;
  if (cursor.sees(DEFERRAL)) ask(questions.deferred(spell(cursor.until(BOUNDARY))));
  if (cursor.take(TEMPORARY)) {
    terms.temporary = spell(cursor.since(from));
    return true;
  }
  const limit = readLimit(cursor, context, TERM_END);
  if (limit) terms.limits.push(limit);
  return Boolean(limit);
}
