import { phrases, type Phrases } from '../tokens/phrases';
import { PEOPLE_NOUNS } from './vocabulary';

export type Intent = 'add' | 'remove';

export interface Verb {
  intent: Intent;
  /** Absent where the word that leads to the team is itself the verb: "join Design". */
  words?: Phrases;
  /** What must also be said for the verb to be about membership: "give … access", "take … off". */
  needs?: Phrases;
  /** What may lead from "access" to the people, as in "revoke access for Bob". */
  via?: Phrases;
}

export const ACCESS = phrases('access, membership');
const ADDED = phrases('added, invited, onboarded');
const REMOVED = phrases('removed, offboarded, taken (off|out), kicked');
const INWARD = phrases('in, into, on, onto, join');
const OUTWARD = phrases('off, out, from');
const WANT = phrases("get, have, (i|we) (need|want|would like), (i'd|we'd) like");
const THESE = `(these|the following) [${PEOPLE_NOUNS}]`;

export const ADD = phrases(`
  add, adding, re-add, readd, invite, inviting, re-invite, reinvite, onboard, on-board, onboarding,
  admit, enrol, enroll, include, send (an invite|an invitation|invites) to`);
export const REMOVE = phrases(`
  remove, removing, kick, kicking, offboard, off-board, offboarding, uninvite, evict`);

/** Verbs that stand before their people. */
export const VERBS: Verb[] = [
  { intent: 'add', words: ADD, via: phrases('for') },
  { intent: 'remove', words: REMOVE, via: phrases('for, from, of') },
  {
    intent: 'add',
    words: phrases('give, giving, grant, granting, provide, allow, restore'),
    needs: ACCESS,
    via: phrases('for, to'),
  },
  {
    intent: 'add',
    words: phrases(`request, requesting, need, set up, ${THESE} (need|needs)`),
    needs: ACCESS,
    via: phrases('for'),
  },
  { intent: 'add', words: WANT, needs: ACCESS, via: phrases('for') },
  { intent: 'add', words: WANT, needs: ADDED },
  { intent: 'add', words: phrases('let, put, bring, get, allow'), needs: INWARD },
  { intent: 'add', words: phrases('make'), needs: phrases('[a] member, members') },
  { intent: 'remove', words: WANT, needs: REMOVED },
  { intent: 'remove', words: phrases('take, drop, delete, boot'), needs: OUTWARD },
  {
    intent: 'remove',
    words: phrases('revoke, revoking, withdraw, end, cut [off], take away, terminate'),
    needs: ACCESS,
    via: phrases('for, from, of'),
  },
  { intent: 'remove', words: phrases('revoke') },
];

const WISH = '(need|needs|want|wants|would like)';
const MUST = `(should|must|can|to|has to|have to|need to|needs to|wants to|would like to)`;

/** Verbs that follow their people: "Ann needs access". */
export const PREDICATES: Verb[] = [
  {
    intent: 'add',
    words: phrases(`[also|still] ${WISH}, (require|requires), will need, should (have|get)`),
    needs: ACCESS,
  },
  { intent: 'add', words: phrases(`${WISH} to [be], should [be]`), needs: INWARD },
  { intent: 'add', words: phrases(`${MUST} be (added|invited|onboarded), (need|needs) adding`) },
  { intent: 'remove', words: phrases(`${MUST} be (removed|offboarded), (need|needs) removing`) },
  { intent: 'remove', words: phrases('no longer (need|needs|requires)'), needs: ACCESS },
];

/** Verbs that follow "can" and their people: "could Ann be added". */
export const ASKING_PREDICATES: Verb[] = [
  { intent: 'add', words: phrases('get, have, be (given|granted)'), needs: ACCESS },
  { intent: 'add', words: phrases('(be|get) (added|invited|onboarded)') },
  { intent: 'add', needs: phrases('join') },
  { intent: 'remove', words: phrases('(be|get) (removed|offboarded)') },
];

/** Words that announce the people: "add the following two new starters". */
export const PLACEHOLDER = phrases(`
  [the] (following|below), (these|those|both|all of these) [two|three|four|five|2|3|4|5],
  [a|an|the|this|our|my|two|three] [new|external] (${PEOPLE_NOUNS}),
  [this] (email|emails|address|addresses)`);
