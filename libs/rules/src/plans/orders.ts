import type { Line, PlanOrder } from '@rookery/schemas';
import { isStop } from '../coding/words';

const PLACE = String.raw`(?: (?:in|for|of|on) (?:the )?\S+?(?: repo(?:sitory)?)?)?`;
const START = new RegExp(
  String.raw`^(?:work(?: on| through)?|run|continue) (?:(?:the )?(?:next )?(?:(\d{1,4}) )?(tasks?) (?:of|from|in) )?(?:the |our |my )?plans?(?: files?)?${PLACE}$`,
);
const STOP_AFTER = /^(?:stop|pause) after (?:(?:this|the|the current) task|this(?: one)?|task)$/;
const KEEP_GOING = /^(?:keep going|carry on|continue|resume|(?:don'?t|do not) stop)$/;

function wordsOf(text: string): string {
  const words = text.slice(0, 300).toLowerCase().replaceAll('’', "'").split(/\s+/).join(' ');
  return words.replace(/^[ ,:]*(?:please |(?:can|could) you )*|(?:,? please)?[ .!?]{0,8}$/g, '');
}

/** Only a whole phrase counts, so "run the plans page through the linter" stays a coding task. */
export function readPlanStart(text: string): PlanOrder | undefined {
  const match = START.exec(wordsOf(text));
  if (!match) return undefined;
  const [, digits, noun] = match;
  return { verb: 'start', text, count: digits ? Number(digits) : noun === 'task' ? 1 : undefined };
}

/** A message in the thread of a run that is under way. */
export function readPlanReply(text: string): PlanOrder {
  if (isStop(text)) return { verb: 'stop' };
  const words = wordsOf(text);
  if (STOP_AFTER.test(words)) return { verb: 'stop-after-task', wanted: true };
  if (KEEP_GOING.test(words)) return { verb: 'stop-after-task', wanted: false };
  return readPlanStart(text) ?? { verb: 'advise', text };
}

export function plansHelp([repository = 'a repository']: string[]): Line[] {
  return [
    [
      "I work through a repository's plan files: ",
      { bold: `work on the plans in ${repository}` },
      ', or ',
      { bold: 'work on 2 tasks of the plan' },
      '.',
    ],
  ];
}
