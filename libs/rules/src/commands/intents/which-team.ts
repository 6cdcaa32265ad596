import type { Remark } from '../clauses/clauses';
import type { Intent } from '../clauses/verbs';
import type { CommandContext } from '../context';
import { ask, questions } from '../questions';
import { readConfiguredTeam } from '../terms/team';
import type { Terms } from '../terms/terms';
import { Cursor } from '../tokens/cursor';
import { phrases } from '../tokens/phrases';

const EXAMPLE = { add: 'add name@example.com to', remove: 'remove name@example.com from' };
const POINTS_TO_TEAM = {
  add: phrases('to, into, for, join, joins, joined, joining, needs'),
  remove: phrases('from, off, out of, for, left, leaves, leaving'),
};
const LOCATED = phrases('in, on');

/** The one team that an order is about; undefined leaves it to the channel. */
export function chooseTeam(terms: Terms[], intent: Intent): string | undefined {
  const places = terms.flatMap((one) => one.places);
  // "Add Ann from Sales" says where she comes from; "revoke access to Sales" does name the team.
  const saidAccess = terms.some((one) => one.saidAccess);
  const backwards = intent === 'add' ? 'out' : saidAccess ? undefined : 'in';
  const targets = places.filter(({ direction }) => direction !== backwards);

  const contrary = places.find(({ direction }) => direction === backwards);
  if (contrary && intent === 'remove' && targets.length) ask(questions.oneChange);
  if (contrary && !targets.length && (contrary.sure || intent === 'remove')) {
    ask(questions.whichTeam(contrary.name ?? 'Design', EXAMPLE[intent]));
  }
  if (new Set(targets.map(({ name }) => name?.toLowerCase())).size > 1)
    ask(questions.differentTerms);
  return targets[0]?.name;
}

/** "Add Ann, she is joining Design" must not put her in the channel's own team unasked. */
export function checkForUnstatedTeam(
  remarks: Remark[],
  intent: Intent,
  context: CommandContext,
): void {
  for (const { tokens, position } of remarks) {
    if (position === 'signature') continue;
    for (let at = 0; at < tokens.length; at++) {
      const cursor = new Cursor(tokens, at);
      const pointed = cursor.take(POINTS_TO_TEAM[intent]) || (at === 0 && cursor.take(LOCATED));
      const name = pointed || at === 0 ? readConfiguredTeam(cursor, context.teams) : undefined;
      if (name && (pointed || cursor.done)) ask(questions.whichTeam(name, EXAMPLE[intent]));
    }
  }
}
