// Who will do it, by when, and whether it is over. These are rules: no labelled data covers them.
import { pattern, type Sentence } from './prose';

const NOT_A_NAME = pattern`(?:
  (?:some|any|every|no)(?:one|body)|_everyone|_code|_link|_quoted?|all|team|folks|guys|people|who|
  hi|hey|hello|morning|thanks|ok|okay|yes|yeah|no|so|and|but|or|also|then|now|well|oh|btw|fyi|sorry|
  please|pls|urgent|reminder|question|todo|note|again|first|next|otherwise|actually|anyway|finally|
  today|tomorrow|how|what|when|where|why|which|it|this|that|there|we|you|they|i)\b`;
const NAME = pattern`(?!${NOT_A_NAME})[\wà-ž]+`;

const NAMES_OWNER = pattern`
  \b(?:i'll|i will|i can|i'?m going to|i'?m gonna|let me)(?! (?:not|never|know|be|need|see|confirm)\b)(?= )|
  \b(?:i'?m|i am|is) (?:on it|taking|handling|looking into|working on|picking)\b|
  ^(?:on it|will do|mine|taking (?:it|this)|looking(?: into (?:it|this)| now)?\W*$)|
  \b(?:leave it (?:to|with) me|i got (?:it|this)|i(?:'ve| have) got (?:it|this))\b|
  \b(?:assign(?:ed|ing)? (?:\w+ )?to|owner(?::| is)|owned by) ${NAME}|
  (?<!\b(?:cc|fyi|thanks|for|from|with|by):? )\b_mention\b(?!,? thank)|
  ^(?:(?:hi|hey|hello|ok|also),? )?${NAME}[,:]? (?:please|pls|(?:can|could|would|will) (?:you|u))\b|
  ^${NAME} (?:owns|will (?:take|handle|own|look|fix|do|pick|send|review|write|update))\b`;

const WEEKDAY = '(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?';
const MONTH = pattern`(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|
  aug(?:ust)?|sept?(?:ember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)`;
const NAMES_DEADLINE = pattern`\b(?:
  today|tonight|tomorrow|tmrw|eo[dwmq]|cob|right (?:now|away)|
  end of (?:the |this |next )?(?:day|week|month|quarter|sprint|year)|
  (?:this|next) (?:morning|afternoon|evening|week|month|sprint|${WEEKDAY})|
  (?:within|in) (?:the next )?(?:\d+|an?|one|two|three|the) ?(?:min(?:ute)?|h(?:ou)?r|day|week)s?|
  (?:by|before|until|due|on|no later than|deadline(?::| is)) (?:on |the )?
    (?:${WEEKDAY}|${MONTH} \d\d?(?:st|nd|rd|th)?|\d\d? ${MONTH}|\d\d?(?:st|nd|rd|th)|\d{4}-\d\d-\d\d|\d\d?/\d\d?)|
  (?:by|before|until|due|at) (?:noon|midnight|lunch|\d\d?(?::\d\d)? ?[ap]m|\d\d?:\d\d)|
  (?:by|before) (?:the )?(?:${MONTH}|standup|release|launch|demo|meeting|freeze|weekend)
)\b(?!'s)`;

const OUTCOME = pattern`\b(?:
  fixed|(?<!well |nicely )done|resolved|solved|sorted|merged|shipped|deployed|completed|approved|granted|
  (?:that|it|this) (?:worked|works|did it|did the trick)|(?:works|working) (?:now|again)|
  all (?:set|good)|back (?:up|to normal)|figured (?:it|this|that) out|never ?mind|nvm|
  closing (?:this|the)|decided|agreed|decision(?=:| is)|(?:let'?s|we'll|we will|we're) go(?:ing)? with
)\b`;
const NOT_YET = pattern`n't\b|\b(?:
  not|never(?! ?mind)|nothing|nobody|no one|(?:is|was|has|have|did|does|ca|wo)nt|yet|if|unless|once|when|
  until|whether|almost|nearly|half|partly|partially|be|get|getting|needs?|hope|hopefully|thought|
  before|after
)\b`;
const TAKES_IT_BACK = /\b(?:but|though|except|still|yet)\b/;

export function namesOwner({ text }: Sentence): boolean {
  return NAMES_OWNER.test(text);
}

/** "ASAP" and "soon" name no time, so they are no deadline. */
export function namesDeadline({ text }: Sentence): boolean {
  return NAMES_DEADLINE.test(text);
}

export function reportsOutcome({ text }: Sentence): boolean {
  const outcome = OUTCOME.exec(text);
  if (!outcome) return false;
  const clauseBefore = text.slice(0, outcome.index).split(/[,;]/).at(-1) ?? '';
  return !NOT_YET.test(clauseBefore) && !TAKES_IT_BACK.test(text.slice(outcome.index));
}
