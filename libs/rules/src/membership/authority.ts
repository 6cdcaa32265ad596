import type { Actor, MembershipRequest, RequestVerb } from '@rookery/schemas';
import { comparePeople } from '../identity';

const HOW_TO_MATCH =
  'I cannot match a chat profile to the directory. Its email address must be one that the directory knows, and the Slack app needs the users:read.email scope.';

export interface Standing {
  approver: boolean;
  admin: boolean;
}

/** Why this person may not make this choice, whatever state the request is in. */
export function refusalOf(
  request: MembershipRequest,
  verb: RequestVerb,
  actor: Actor,
  { approver, admin, allowSelfApproval }: Standing & { allowSelfApproval: boolean },
): string | undefined {
  const { number, team, requester, subject, state } = request;
  const toRequester = comparePeople(actor, requester);

  if (verb === 'retry' || verb === 'cancel') {
    // Cancelling a removal that is due would let a requester make timed access permanent.
    const withdraws = verb === 'cancel' && toRequester === 'same' && state !== 'active';
    if (approver || admin || withdraws) return undefined;
    const who =
      verb === 'cancel' && state !== 'active' ? 'its requester, an approver' : 'an approver';
    return `Only ${who} or an admin can ${verb} request #${number}.`;
  }

  if (!approver)
    return `You are not an approver for ${team.name}, so request #${number} is unchanged.`;
  if (verb === 'reject') return undefined;
  const twin = request.approvals.find((earlier) => comparePeople(earlier, actor) === 'unknown');
  if (twin && state === 'pending') {
    return `I cannot rule out that you approved request #${number} already, as ${twin.name}. ${HOW_TO_MATCH}`;
  }
  if (allowSelfApproval) return undefined;

  const toSubject = comparePeople(actor, subject);
  if (toRequester === 'same')
    return `You asked for request #${number}, so someone else must approve it.`;
  if (toSubject === 'same')
    return `Request #${number} is about you, so someone else must approve it.`;
  if (toRequester === 'unknown' || toSubject === 'unknown') {
    return `I cannot rule out that request #${number} is your own. ${HOW_TO_MATCH}`;
  }
  return undefined;
}

/** Whether the request's state leaves this choice open to anyone. */
export function isAvailable({ state, problem }: MembershipRequest, verb: RequestVerb): boolean {
  if (verb === 'retry') return problem !== undefined;
  return state === 'pending' || (verb === 'cancel' && problem !== undefined);
}

/** A double click or a redelivery. The card already shows it, so it needs no answer. */
export function isRepeat(
  { approvals, closedBy, state }: MembershipRequest,
  verb: RequestVerb,
  actor: Actor,
): boolean {
  const isActor = (other?: Actor): boolean =>
    other !== undefined && comparePeople(other, actor) === 'same';
  if (verb === 'approve') return approvals.some(isActor);
  return isActor(closedBy) && state === (verb === 'reject' ? 'rejected' : 'cancelled');
}
