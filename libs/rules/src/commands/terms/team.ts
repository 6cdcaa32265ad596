import type { CommandContext } from '../context';
import { comparable, foldCharacters } from '../markup/characters';
import type { Cursor } from '../tokens/cursor';
import { anyOf, marks, phrases, type Phrases } from '../tokens/phrases';
import { spell, type Token } from '../tokens/token';

type Teams = CommandContext['teams'];

/** A team as a message points to it. */
export interface Place {
  /** "To Design", "from Design", or "in Design", which suits either verb. */
  direction: 'in' | 'out' | 'at';
  /** Absent for "this team" and the like. */
  name?: string;
  /** Certainly a team: configured, or called one. */
  sure: boolean;
}

const MAX_NAME_TOKENS = 12;
const DIRECTIONS = [
  ['in', phrases('to [join], into, in to, onto, on to, join, team :')],
  ['out', phrases('from, off [of], out of')],
  ['at', phrases('in, on, of')],
] as const;
const ARTICLE = phrases('[the|our] [#]');
const TEAM_NOUN = phrases('team, group, channel, workspace');
const HERE = phrases(`
  here, us, [this|the|our|my] (team|group|channel|chat|workspace), [ms|microsoft] teams`);

/** Reads a preposition and the team after it, whose name stops at `end`. */
export function readPlace(cursor: Cursor, teams: Teams, end: Phrases): Place | undefined {
  return cursor.attempt(() => {
    const direction = DIRECTIONS.find(([, words]) => cursor.take(words))?.[0];
    const team = direction && readTeam(cursor, teams, end);
    return team && { direction, ...team };
  });
}

function readTeam(cursor: Cursor, teams: Teams, end: Phrases) {
  const ends = () => cursor.done || cursor.sees(end);
  // "Design Ops" must not be taken for "Design", so a name has to be followed by its end.
  const name = cursor.attempt(() => {
    const configured = readConfiguredTeam(cursor, teams);
    return ends() ? configured : undefined;
  });
  if (name) return { name, sure: true };
  if (cursor.attempt(() => (cursor.take(HERE) && ends()) || undefined)) return { sure: true };

  cursor.take(ARTICLE);
  const words = cursor.until(anyOf(end, marks('<', '>')), MAX_NAME_TOKENS);
  const calledTeam = words.length > 1 && TEAM_NOUN(words, words.length - 1) > 0;
  const typed = spell(calledTeam ? words.slice(0, -1) : words).replace(/^@/, '');
  return typed ? { name: typed, sure: calledTeam } : undefined;
}

/** Reads the longest configured name or alias, with its optional "the … team". */
export function readConfiguredTeam(cursor: Cursor, teams: Teams): string | undefined {
  const starts = [0, ARTICLE(cursor.tokens, cursor.at), cursor.key() === 'team' ? 1 : 0];
  let best: { name: string; length: number } | undefined;
  for (const start of new Set(starts)) {
    const ahead = cursor.tokens.slice(cursor.at + start, cursor.at + start + MAX_NAME_TOKENS);
    for (const { name, aliases } of teams) {
      for (const label of [name, ...aliases]) {
        const length = spelledBy(label, ahead);
        if (length && start + length > (best?.length ?? 0)) best = { name, length: start + length };
      }
    }
  }
  if (!best) return undefined;
  cursor.at += best.length;
  cursor.take(TEAM_NOUN);
  return best.name;
}

const squeeze = (text: string) => comparable(text).replace(/[\s@'"]/g, '');

/** How many tokens spell a label, or 0. Spacing is ignored, so "R & D" finds "R&D". */
function spelledBy(label: string, tokens: Token[]): number {
  let rest = squeeze(foldCharacters(label));
  for (const [at, token] of tokens.entries()) {
    const part = squeeze(token.text);
    if (!part || !rest.startsWith(part)) break;
    rest = rest.slice(part.length);
    if (!rest) return at + 1;
  }
  return 0;
}
