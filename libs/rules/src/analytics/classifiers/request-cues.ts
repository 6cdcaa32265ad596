// How people ask in chat, where capitals and question marks are optional. All of it is lower case.
import { pattern, wordList, type Sentence } from './prose';

const anyOf = (list: string): string => `(?:${wordList(list).join('|')})`;

const WORK_VERB = anyOf(`add approve archive assign book bump cancel change check clean close
  configure confirm create debug delete deploy disable document draft enable file finish fix follow
  forward get give grant handle help implement install investigate invite look make merge migrate
  move open order own patch pick ping prepare publish push put read rebase redeploy release remove
  rename renew rerun reset restart restore retry revert review rewrite roll rotate run schedule send
  set share ship sign submit take test triage try update upgrade upload verify write`);
const ANYONE = anyOf('someone somebody anyone anybody');
const AUXILIARY = anyOf(`is are was were do does did has have can could will would should shall
  isn'?t aren'?t doesn'?t didn'?t`);
const SUBJECT = anyOf(`i you u we they he she it this that there these those the our your my
  everyone ${ANYONE}`);
const FILLER = anyOf(`hi hey hello ok okay so and but also btw well oh hm+ sorry team all folks guys
  everyone _mention _everyone`);

/** The start of a sentence, past any greeting and a name. */
const OPENING = pattern`^(?:${FILLER}[ ,:-]+){0,3}(?:(?:\w+ )?\w+[,:] )?`;

const UNMARKED_QUESTION = pattern`${OPENING}(?:
  (?:what|where|when|why|who|which|how)(?:'?s| ${AUXILIARY})\b|
  (?:which|whose|what(?! an? | ${SUBJECT} )) \w+ ${AUXILIARY}\b|
  how (?:come|about|to(?!.* is )|(?:many|much|long|often|soon)(?: \w+)? ${AUXILIARY})\b|
  who (?:owns|knows|wants|needs|broke|changed|manages|runs)\b|
  (?:is|are|does|did|has|can|could|would|should|shall|will) (?:i|you|u|we|they|there|${ANYONE})\b|
  (?:is|are|does|has|can|should) (?:it|this|that|the|our|your|my)\b|
  did (?:it|this|that|the|our|your|my)(?: \w+){0,2} (?:work|finish|pass|fail|run|go|get|land|help)\b|
  (?:is|are) \w+ (?:down|up|ready|broken|still|working)\b|
  (?:do|have|was|were) (?:i|you|u|we|they|there)\b|
  any(?:one|body) (?:know|else|have|seen?|got|able|around|here|free|available|up|want|using)\b|
  any (?:updates?|news|ideas?|thoughts|objections?|chance|luck|progress|word|eta|volunteers?|takers)\b|
  (?:eta|status|thoughts) (?:on|for)\b|
  (?:i'?m |i was |just )?wondering (?:if|whether|how|what|why)\b)`;

const ASKS_FOR_ACTION = pattern`\b(?:
  (?:can|could|would|will) (?:you|u|${ANYONE}|one of you)\b|
  (?:please|pls|plz|kindly)\b(?! (?:note|find|be (?:advised|aware|informed)|ignore|disregard|welcome))|
  (?:ptal|don'?t forget to)\b|
  needs an? (?:review|approval)\b|
  (?:i|we) need (?:you|your|help|access|${ANYONE}|a (?:hand|review))\b|
  ${ANYONE} (?:should|needs to|has to|must)\b)|
  ${OPENING}(?:need (?:help|${ANYONE}|an?|eyes|access)|(?:would|do) you mind|mind \w+ing)\b`;

const ASKS_FOR_WORK = pattern`\b(?:
  (?:(?:can|could|would|will) (?:you|u|we|${ANYONE}|one of you)|please|pls|plz|kindly|forget to|
    needs? (?:you |${ANYONE} )?to|${ANYONE} (?:should|has to|must|able to|free to)|who (?:can|wants to))
  ,? (?:(?:please|pls|also|just|maybe|quickly) )?(?:re-?)?(?:${WORK_VERB}|have a look|do)\b|
  mind \w+ing\b|ptal\b|needs? (?:an? )?(?:review|approval|hand|help|eyes|access)\b|
  can i (?:get|have) (?:an? )?(?:review|approval|access)\b)`;

const ASSIGNS_WORK = pattern`${OPENING}(?:we (?:still |also |really )?(?:need|have) to ${WORK_VERB}\b|
  (?:todo|action item):)`;
const IMPERATIVE = pattern`${OPENING}${WORK_VERB} (?:the|this|that|these|an?|it|me|us|your|my|our|up)\b`;
const PLEASANTRY = pattern`${OPENING}(?:
  how(?: are|'?s| is) (?:you|everyone|it going)(?: all| doing| today)?|what'?s up|who knew|guess what|
  really|right|huh)\W*$`;
const TELLS = pattern`${OPENING}(?:
  i'?ll|i will|i'?m|i am|i'?ve|i have|i just|we'll|we will|we've|will do|let me (?!know)|on it|
  thanks?|thx|fyi|yes|yep|yeah|no|nope|sure|done|sounds|looks|lgtm|good|great|nice|have a)\b`;
const PROPOSES = pattern`\b(?:
  let'?s(?! go with)|let (?:me|us) know|lmk|remember to|make sure|(?:we|you) (?:should|could|need to)|
  i(?:'d| would) (?:like|love|appreciate))\b`;
const BOILERPLATE = pattern`^(?:if you|to \w+ |for (?:more|further))|
  \b(?:click|inbox|unsubscribe|address book|e-?mails|feel free)\b`;

export interface RequestCues {
  question: boolean;
  asksForAction: boolean;
  imperative: boolean;
  /** Opens as a promise, a report, an answer or a courtesy does. */
  tells: boolean;
  proposes: boolean;
  /** Worded as a standing offer or an automatic notice, whose "please" awaits nobody. */
  boilerplate: boolean;
}

export function findRequestCues({ text, words }: Sentence): RequestCues {
  const question = (words.includes('?') && words[0] !== '?') || UNMARKED_QUESTION.test(text);
  const isPleasantry = question && PLEASANTRY.test(text);
  return {
    question: question && !isPleasantry,
    asksForAction: ASKS_FOR_ACTION.test(text) || ASSIGNS_WORK.test(text),
    imperative: IMPERATIVE.test(text),
    tells: isPleasantry || TELLS.test(text),
    proposes: PROPOSES.test(text),
    boilerplate: BOILERPLATE.test(text),
  };
}

/** Of a sentence already taken for a request: does it want work, and not only information? */
export function asksForWork({ text }: Sentence): boolean {
  return (
    ASKS_FOR_WORK.test(text) ||
    ASSIGNS_WORK.test(text) ||
    IMPERATIVE.test(text) ||
    (/\b(?:please|pls|plz)\W*$/.test(text) && !UNMARKED_QUESTION.test(text))
  );
}
