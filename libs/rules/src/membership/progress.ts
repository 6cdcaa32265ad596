import type {
  MembershipRequest,
  RequestProgress,
  RequestState,
  RequestStatus,
  RequestStep,
} from '@rookery/schemas';
import { comparePeople } from '../identity';

export function isOpen(state: RequestState): boolean {
  return state === 'pending' || state === 'approved' || state === 'active';
}

export function statusOf({
  state,
  problem,
  version,
  accessEndsAt,
}: MembershipRequest): RequestStatus {
  return { state, blocked: problem !== undefined, version, accessEndsAt };
}

/** The state machine. Undefined where the step does not apply, which is how the first decision wins. */
export function advance(
  request: MembershipRequest,
  step: RequestStep,
): RequestProgress | undefined {
  const { state, approvals, escalated, problem, invitation, accessEndsAt } = request;
  const when = (
    applies: boolean,
    changes: Partial<RequestProgress>,
  ): RequestProgress | undefined =>
    applies ? { state, approvals, escalated, invitation, accessEndsAt, ...changes } : undefined;
  const pending = state === 'pending';
  const blocked = problem !== undefined;

  switch (step.type) {
    case 'approve': {
      const isNew = approvals.every((earlier) => comparePeople(earlier, step.by) !== 'same');
      const reached = approvals.length + 1 >= request.quorum;
      return when(pending && isNew, {
        approvals: [...approvals, step.by],
        state: reached ? 'approved' : state,
      });
    }
    case 'reject':
      return when(pending, { state: 'rejected', closedBy: step.by, note: step.note });
    case 'cancel':
      return when(pending || blocked, { state: 'cancelled', closedBy: step.by, note: step.note });
    case 'escalate':
      return when(pending && !escalated, { escalated: true });
    case 'expire':
      return when(pending, { state: 'expired' });
    case 'invite':
      return when(state === 'approved', {
        invitation: { directoryId: step.directoryId, at: step.at },
      });
    case 'apply':
      return when(state === 'approved', applied(request, step));
    case 'end':
      return when(state === 'active', { state: 'ended', note: step.note });
    case 'block':
      return when(state === 'approved' || state === 'active', { problem: step.problem });
    case 'retry':
      // A guest who never appeared is looked for afresh. One who was added must stay known.
      return when(blocked, state === 'approved' ? { invitation: undefined } : {});
    case 'fail':
      return when(isOpen(state), { state: 'failed', note: step.note });
  }
}

function applied(
  { change, limit }: MembershipRequest,
  { changed, at }: { changed: boolean; at: number },
): Partial<RequestProgress> {
  // Someone who was a member already keeps their membership, whatever limit was asked for.
  if (!changed) return { state: 'unchanged' };
  if (change === 'remove') return { state: 'removed' };
  if (!limit) return { state: 'added' };
  return { state: 'active', accessEndsAt: 'until' in limit ? limit.until : at + limit.forMs };
}
