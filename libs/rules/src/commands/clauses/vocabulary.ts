import { anyOf, marks, phrases } from '../tokens/phrases';

/** What separates one clause from the next. */
export const BOUNDARY = anyOf(
  marks('.', ',', ';', ':', '!', '?', '-', '(', ')', '\n', '•', '&', '+', '/', '|'),
  phrases('and, but, so [that], then, plus, or'),
);

export const GREETING = phrases(`
  (hi|hey|hello|hiya|howdy|yo|dear|greetings) [there|all|team|everyone|folks|rookery|bot],
  [good] (morning|afternoon|evening) [all|team|everyone], rookery`);

export const SIGN_OFF = phrases(`
  [many] thanks [a lot|so much|in advance|again], thank you [so much|very much|in advance],
  thx, ty, tia, ta, cheers, [best|kind|warm] regards, best [wishes], sincerely, much appreciated,
  sent from my, - -`);

/** Words that change nothing about a request, wherever they stand. */
export const COURTESY = anyOf(
  SIGN_OFF,
  phrases(`
    please, pls, plz, kindly, <emoji>, asap, as soon as (possible|you can), urgently, immediately,
    [right] now, right away, straight away, effective (immediately|now|today), no (rush|hurry),
    not urgent, if (possible|you can|you could|you don't mind|that's ok|that's okay),
    (if|when|whenever) you (get|have) (a chance|the chance|a moment|a minute|a sec|a second|time),
    (when|whenever) (you can|possible|convenient), if not already,
    if (he isn't|she isn't|they aren't|he's not|she's not|they're not) already [in|there|a member],
    let me know (when|once) [it's|it is|that's] done`),
);

/** What may stand before a verb and leave it a request. Anything else makes it mere talk. */
export const LEAD_IN = anyOf(
  COURTESY,
  GREETING,
  phrases(`
    (can|could|would|will) (you|u|someone|somebody|anyone), (can|could) we, (would|do) you mind,
    (would you be|are you) able to, (is it|would it be) possible to, any chance (you|we) (can|could),
    (i|we) (need|want|would like) [you] to, (i'd|we'd) like [you] to, need [you] to, let's,
    (it would|it'd) be great if you could, i was wondering if you could, if you could, help me [to],
    (don't|do not) forget to, remember to, (make|be) sure to, go ahead [and], time to, request to,
    also, just, quickly, ok, okay, yes, oh, btw, ps, p.s`),
);

/** Words that show a clause to be a statement rather than a name. */
export const FINITE_VERB = phrases(`
  is, are, am, was, were, has, have, had, will be, won't, can, can't, cannot, could, would, should,
  does, doesn't, did, didn't, isn't, aren't, hasn't, needs, need, wants, starts, started, begins,
  joins, joined, left, leaves, moved, works, ends, ended, expired, asked, approved, agreed, signed,
  resigned, retired, quit, been, waited, i'm, i've, it's, that's, (he's|she's|they're|they've|we've),
  he'll, she'll, they'll, i'll`);

/** How an explanation starts when it follows the people with no punctuation. */
export const REASON_OPENER = phrases(`
  because, bc, cos, coz, cuz, since, due to, given, for, re, regarding, reason, per, see, ref, ticket,
  as (he|she|they|we|i|it|the|this|he's|she's|they're|it's|per|part of|discussed|agreed|requested),
  as [a|an|our] [new] (contractor|consultant|intern|vendor|partner|hire|starter|joiner|replacement),
  he, she, they, he's, she's, they're, he'll, she'll, they'll, who, who's, i'm, i (am|need), it's,
  covering, replacing, joining, leaving, working, helping, no longer, in order to, in charge of,
  on (behalf of|loan|leave|secondment), instead of, in place of, cc, (approved|requested) by,
  to (cover|see|view|assist|replace|collaborate|finish|be), <aside>, <link>,
  to (help|work|review|read|free|get|do|take|support|test|manage|lead|run|access)
    (the|our|a|some|us|me|with|on|out|up|over)`);

export const PEOPLE_NOUNS = `user|users|person|people|folks|guys|member|members|guest|guests|
  colleague|colleagues|teammate|teammates|hire|hires|starter|starters|joiner|joiners|leaver|leavers|
  intern|interns|contractor|contractors|consultant|employee|employees|designer|engineer|developer`;
