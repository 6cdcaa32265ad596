import type { CommandContext } from '../context';
import { readConfiguredTeam } from '../terms/team';
import { TIME } from '../terms/time-words';
import { Cursor } from '../tokens/cursor';
import { anyOf, find, marks, phrases } from '../tokens/phrases';
import type { Token } from '../tokens/token';
import { readList } from './list';
import { PLACEHOLDER, type Intent } from './verbs';
import { BOUNDARY, LEAD_IN, PEOPLE_NOUNS } from './vocabulary';

/** The people that a message introduces, and the tokens that name them. */
export interface Antecedent {
  from: number;
  to: number;
  count: number;
  isSubject: boolean;
}

const AUXILIARY = phrases(`
  is, are, has, have, was, were, will, be, been, 's, just, now, also, already, recently`);
const ROLE = `[a|an|our|the|my] [new|external] (${PEOPLE_NOUNS})`;
const BE = `(is|are|was|were|be|been|'s) [just|now|also|recently]`;
/** What may be said of someone and leave them the one to change. "Bob hired Ann" does not. */
const NEWS = {
  add: phrases(`
    join, joins, joining, joined, start, starts, starting, started, back, returning, returned,
    arrived, arrives, (moved|moving|transferred) (to|into), (works|working) (here|on|with us),
    (helping|helps) (us|out|with), on the, waiting, blocked, locked out, missing,
    ${BE} (new|hired), ${BE} ${ROLE},
    (can't|cannot) (see|access|get in|open), (doesn't|does not) have access, no access`),
  remove: phrases(`
    left, leave, leaves, leaving, gone, resigned, retired, retiring, quit, moved, moving, transferred,
    finished, done, inactive, ${BE} let go, ${BE} (laid off|fired), no longer, (doesn't|does not) (work|need),
    (isn't|not) (with us|here|on|in), (contract|internship|placement) [has|is] (ended|expired|over),
    last day, added by mistake`),
};
const LABEL = phrases(`[we have|we've got|there is|there's|here is|here's|this is] ${ROLE}`);
const LABEL_END = phrases('today, this week, is, are');
const FILLER = anyOf(BOUNDARY, LEAD_IN, phrases('fyi, heads up'));

const SOMEONE = phrases(`
  (${PEOPLE_NOUNS}), someone, somebody, manager, boss, lead, assistant, replacement, successor,
  predecessor, friend, partner, wife, husband, client, customer, student, trainee, who, whose,
  replacing, replaces, replace, replaced, covering, instead, (taking|takes|took) over`);
const SAME_PERSON = phrases(`(as|she's|he's|they're|she is|he is|they are) ${ROLE}, I, i'm`);
const BYSTANDER =
  /^(?:\/?b?cc|copying|fyi|hi|hey|hello|thank|on behalf|(?:as )?per)|approv|request|sponsor|authori|manager/i;
const OWN_CLAUSE = phrases(`
  he, she, they, he's, she's, they're, his, her, their, it, it's, we, i, as, because, for, <aside>`);
const BEFORE_A_THING = /^(?:the|from|at|in|on)$/;

/** Reads who the words before an order are about, if nobody else could be meant. */
export function readAntecedent(
  tokens: Token[],
  intent: Intent,
  context: CommandContext,
): Antecedent | undefined {
  const cursor = new Cursor(tokens);
  const opening = cursor.skip(anyOf(FILLER, marks('<aside>')));
  const isLabelled = cursor.take(anyOf(LABEL, PLACEHOLDER));
  const gap = cursor.skip(anyOf(BOUNDARY, LABEL_END));

  const from = cursor.at;
  const list = readList(cursor);
  if (!list) return undefined;
  const to = cursor.at;
  const isSubject = !cursor.done && !cursor.sees(FILLER);

  if (isSubject) {
    while (!cursor.take(NEWS[intent])) if (!cursor.take(AUXILIARY)) return undefined;
  }
  // "@Bob, please add" and "@Bob, ann@co.test has left" speak to Bob.
  const [first, ...others] = list.people;
  if (first && 'mention' in first) {
    const isIntroduced = isLabelled && find(gap, marks(':')) && cursor.sees(BOUNDARY);
    const standsApart = others.length > 0 && !find(tokens.slice(from, to), marks('and', '&'));
    const isMixed = others.some((person) => 'email' in person);
    if (!isIntroduced && (!isSubject || standsApart || isMixed)) return undefined;
  }
  if (opening.some(isRivalAside) || namesRival(cursor, context)) return undefined;
  return { from, to, count: list.people.length, isSubject };
}

const isRivalAside = (token: Token) => token.kind === 'aside' && !BYSTANDER.test(token.text);

/** Whether the rest brings in anyone else, by name or by description. */
function namesRival(cursor: Cursor, { teams }: CommandContext): boolean {
  for (let token = cursor.peek(); token; token = cursor.peek()) {
    if (cursor.skip(FILLER).length) {
      if (!cursor.done && !cursor.sees(OWN_CLAUSE) && !cursor.sees(TIME)) return true;
    } else if (
      !cursor.take(SAME_PERSON) &&
      !cursor.attempt(() => readConfiguredTeam(cursor, teams))
    ) {
      const mayBeName =
        token.kind === 'word' &&
        /^\p{Lu}\p{Ll}/u.test(token.text) &&
        !BEFORE_A_THING.test(cursor.key(-1)) &&
        !cursor.sees(anyOf(OWN_CLAUSE, TIME));
      if (mayBeName || isRivalAside(token) || cursor.sees(SOMEONE)) return true;
      cursor.at++;
    }
  }
  return false;
}
