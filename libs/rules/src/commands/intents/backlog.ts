import type { BacklogOrder, Command, ItemAction } from '@rookery/schemas';
import type { Message } from '../tokens/token';

const ACTIONS = new Map<string, ItemAction>([
  ['work', 'work'],
  ['open', 'open-pull'],
  ['dismiss', 'dismiss'],
  ['retry', 'retry'],
  ['done', 'mark-done'],
]);

/** Only whole phrases count, so "backlog page is broken, fix it" is left to the other readers. */
export function readBacklog({ text }: Message): Command | undefined {
  const words = text
    .toLowerCase()
    .split(/\s+/)
    .join(' ')
    .replace(/^[ ,:]*(please )?|(,? please)?[ .!?]{0,8}$/g, '');
  const order = orderIn(words);
  return order && { intent: 'backlog', order };
}

function orderIn(words: string): BacklogOrder | undefined {
  if (/^backlog( status)?$/.test(words)) return { action: 'status' };
  const scan = /^backlog scan(?: (?:in )?(\S+))?$/.exec(words);
  if (scan) return { action: 'scan', repository: scan[1] };
  const [, verb = '', digits] = /^backlog (\w+)(?: on)? #?([1-9]\d{0,8})$/.exec(words) ?? [];
  const action = ACTIONS.get(verb);
  return action && { action, item: Number(digits) };
}
