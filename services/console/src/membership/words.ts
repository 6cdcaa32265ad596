import type { AuditEntryView, RequestView } from '@rookery/schemas/api';
import { labelOf, placeText } from '../text/format';
import type { Status, Tone } from '../ui/status';

export type Verb = RequestView['verbs'][number];

export const STATUSES: Record<RequestView['state'] | 'blocked', Status> = {
  pending: { label: 'Pending', tone: 'waiting' },
  approved: { label: 'In progress', tone: 'busy' },
  blocked: { label: 'Blocked', tone: 'warn' },
  active: { label: 'Timed access', tone: 'good' },
  added: { label: 'Added', tone: 'good' },
  removed: { label: 'Removed', tone: 'good' },
  unchanged: { label: 'Unchanged', tone: 'plain' },
  ended: { label: 'Ended', tone: 'plain' },
  rejected: { label: 'Rejected', tone: 'plain' },
  cancelled: { label: 'Cancelled', tone: 'plain' },
  expired: { label: 'Expired', tone: 'plain' },
  failed: { label: 'Failed', tone: 'bad' },
};

export function statusOf({ state, problem }: RequestView): Status {
  return STATUSES[problem ? 'blocked' : state];
}

type Change = Pick<RequestView, 'change' | 'team' | 'subject'>;

/** "Add Ann Lee to Engineering" */
export function titleOf({ change, subject, team }: Change): string {
  const who = subject.name ?? subject.email;
  return change === 'add' ? `Add ${who} to ${team}` : `Remove ${who} from ${team}`;
}

export interface Step {
  text: string;
  tone: Tone;
  /** What someone wrote, or what went wrong. */
  quote?: string;
}

/** One entry of a request's timeline, in plain words. */
export function stepOf(
  { action, actor, via, details }: AuditEntryView,
  { change, team }: Change,
): Step {
  const detail = (key: string): string | undefined =>
    typeof details[key] === 'string' ? details[key] : undefined;
  const did = (deed: string): string =>
    `${actor?.name ?? 'Someone'} ${deed}${via ? ` ${placeText(via)}` : ''}`;
  const quote = detail('note') ?? detail('problem') ?? detail('reason');
  const step = (tone: Tone, text: string): Step => ({ text, tone, quote });

  switch (action) {
    case 'open':
      return step('waiting', did('asked'));
    case 'approve':
      return step('good', did('approved'));
    case 'reject':
      return step('bad', did('rejected it'));
    case 'cancel':
      return step('plain', actor ? did('cancelled it') : 'It was cancelled');
    case 'retry':
      return step('waiting', did('asked for another try'));
    case 'deny':
      return step('warn', `${did(`tried to ${detail('verb') ?? 'decide'}`)}, and was refused`);
    case 'escalate':
      return step('warn', 'Nobody had decided, so more approvers were asked');
    case 'expire':
      return step('plain', 'It expired, as nobody decided in time');
    case 'invite':
      return step('good', 'Rookery invited them as a guest');
    case 'apply':
      if (details.changed === false) return step('plain', 'Nothing needed to change');
      return step(
        'good',
        `Rookery ${change === 'add' ? 'added them to' : 'removed them from'} ${team}`,
      );
    case 'end':
      return step('plain', 'The timed access ended');
    case 'block':
      return step('warn', 'Rookery met a problem that an admin must fix');
    case 'fail':
      return step('bad', 'It failed');
    default:
      return step('plain', labelOf(action));
  }
}
