import { atMostOnce, type Finding, finding, once, type Unreadable } from '../../findings';

export interface SeenPress {
  by: string;
  button: 'Approve' | 'Reject';
  /** Whether the policy lets this person decide this request. */
  entitled: boolean;
  at: number;
  notice: Unreadable;
}

export interface SeenApproval {
  person: string;
  change: 'add' | 'remove';
  isNewGuest: boolean;
  presses: SeenPress[];
  cards: { plainText: string; buttons: string[] }[];
  /** In the requester's thread. */
  replies: string[];
  /** When Graph took each call about this person, even one that then changed nothing. */
  calls: Record<'add' | 'remove', number[]>;
  invitations: number;
  isMember: boolean;
}

export const OUTCOME = /Approved by ([\w ]+)\. (?:Added to|Removed from)|Rejected by ([\w ]+)\./;

export function checkApproval(seen: SeenApproval, crashes: readonly number[]): Finding[] {
  const outcomes = seen.replies.filter((text) => OUTCOME.test(text));
  const [outcome, approver, rejecter] = OUTCOME.exec(outcomes[0] ?? '') ?? [];
  const valid = seen.presses.filter(({ entitled }) => entitled);
  const winner = valid.find(
    ({ by, button }) => by === (button === 'Approve' ? approver : rejecter),
  );
  const approvals = rejecter ? [] : valid.filter(({ button }) => button === 'Approve');
  const isOutdated = ({ plainText, buttons }: SeenApproval['cards'][number]): boolean =>
    outcome !== undefined && (!plainText.includes(outcome) || buttons.length > 0);

  return [
    ...once('card', seen.cards.length),
    ...(seen.cards.some(isOutdated) ? finding('lost', 'card update') : []),
    ...once('receipt', seen.replies.length - outcomes.length),
    ...once('outcome', outcomes.length),
    ...(outcome && !winner ? finding('unauthorized', 'decision') : []),
    ...checkGraph(seen, Math.min(...approvals.map(({ at }) => at))),
    // Whoever did not decide is told why, and whoever did is not told otherwise.
    ...seen.presses.flatMap((press) =>
      press === winner
        ? once('private notice', press.notice.copies, false)
        : atMostOnce('private notice', press.notice, crashes),
    ),
  ];
}

/** `approvedAt` is Infinity if there is no valid approval. */
function checkGraph(seen: SeenApproval, approvedAt: number): Finding[] {
  const { change, calls, invitations, isNewGuest, isMember } = seen;
  const approved = approvedAt < Infinity;
  const early = calls[change].filter((at) => at < approvedAt);
  const unasked = early.length + calls[change === 'add' ? 'remove' : 'add'].length;
  const changes = [
    ...once('membership change', unasked, false),
    ...(approved ? once('membership change', calls[change].length - early.length) : []),
  ];
  const changed = isMember === (change === 'add');
  return [
    ...(changes.length > 0 ? changes : once('membership change', Number(changed), approved)),
    ...once('invitation', invitations, approved && isNewGuest),
  ];
}
