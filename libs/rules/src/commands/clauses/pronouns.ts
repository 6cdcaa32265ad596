import type { CommandContext } from '../context';
import { Cursor } from '../tokens/cursor';
import { anyOf, find, marks, phrases } from '../tokens/phrases';
import type { Token } from '../tokens/token';
import { readAntecedent } from './antecedent';
import { ADD, REMOVE, VERBS, type Intent } from './verbs';
import { BOUNDARY, COURTESY, LEAD_IN } from './vocabulary';

const PRONOUN = phrases('her, him, his, their, them [both|all], (both|all) of them, both');
const AFTER_BARE_VERB = anyOf(BOUNDARY, COURTESY, phrases('to, from, until, for'));
const OPENING = anyOf(BOUNDARY, LEAD_IN);
const FEMININE = /\b(?:she|her)\b/i;
const MASCULINE = /\b(?:he|him|his)\b/i;

/**
 * Rewrites "Ann has left, remove her" as "they has left, remove Ann", so that it is then checked
 * like any other order.
 */
export function resolvePronoun(tokens: Token[], context: CommandContext): Token[] | undefined {
  const gap = findGap(tokens);
  const antecedent = gap && readAntecedent(tokens.slice(0, gap.verbAt), gap.intent, context);
  if (!gap || !antecedent) return undefined;

  const { from, to, count, isSubject } = antecedent;
  const pronoun = tokens.slice(gap.from, gap.to);
  if (count > 1 && find(pronoun, phrases('her, him, his'))) return undefined;
  if (count === 1 && find(pronoun, marks('both', 'all'))) return undefined;
  // "Her manager is Bob, add him" is about two people.
  const said = (words: RegExp) =>
    tokens.slice(0, gap.to).some(({ kind, text }) => kind !== 'person' && words.test(text));
  if (said(FEMININE) && said(MASCULINE)) return undefined;

  const named = tokens.slice(from, to);
  const subject = named
    .slice(0, isSubject ? 1 : 0)
    .map((first): Token => ({ ...first, kind: 'word', key: 'they' }));
  return [
    ...tokens.slice(0, from),
    ...subject,
    ...tokens.slice(to, gap.from),
    ...named,
    ...tokens.slice(gap.to),
  ];
}

/** The first verb that opens a clause and has a pronoun, or nothing, where its people belong. */
function findGap(tokens: Token[]) {
  const cursor = new Cursor(tokens);
  while (!cursor.done) {
    cursor.at++;
    if (!cursor.skip(OPENING).length || cursor.peek()?.quoted) continue;
    const verbAt = cursor.at;
    const gap = (intent: Intent, from: number, to: number) => ({ intent, verbAt, from, to });

    for (const { intent, words } of VERBS) {
      const end = verbAt + (words?.(tokens, verbAt) ?? 0);
      if (end === verbAt) continue;
      if (PRONOUN(tokens, end)) return gap(intent, end, end + PRONOUN(tokens, end));
      const isPlain = (words === ADD || words === REMOVE) && !cursor.key().endsWith('ing');
      if (isPlain && (end === tokens.length || AFTER_BARE_VERB(tokens, end))) {
        return gap(intent, end, end);
      }
    }
  }
  return undefined;
}
