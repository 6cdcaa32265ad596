import type { Line, MembershipRequest, RequestFacts, Subject } from '@rookery/schemas';
import { countOf, durationText } from '../duration-text';

const list = new Intl.ListFormat('en-GB');

export function listOf(items: string[]): string {
  return list.format(items);
}

export function personText({ name, email }: Pick<Subject, 'name' | 'email'>): string {
  return name && name !== email ? `${name} (${email})` : email;
}

export function limitPhrase({ limit }: Pick<RequestFacts, 'limit'>): Line {
  if (!limit) return [];
  return 'until' in limit
    ? [' until ', { time: limit.until }]
    : [` for ${durationText(limit.forMs)}`];
}

/** "add Ann Lee (ann@co.test) to Engineering" */
export function changePhrase({ change, subject, team }: RequestFacts): string {
  return `${change} ${personText(subject)} ${change === 'add' ? 'to' : 'from'} ${team.name}`;
}

export function approvedPhrase({ approvals }: MembershipRequest): string {
  if (approvals.length === 0) return 'Approved automatically by policy';
  return `Approved by ${listOf(approvals.map(({ name }) => name))}`;
}

/** Where a request stands and who put it there, in a sentence or two. */
export function statePhrase(request: MembershipRequest): Line {
  const { state, team, approvals, quorum, closedBy, note, accessEndsAt, change } = request;
  const approved = approvedPhrase(request);
  const noted = note ? ` ${note}` : '';
  switch (state) {
    case 'pending':
      if (quorum === 1) return ['Waiting for approval.'];
      if (approvals.length === 0) return [`Waiting for ${quorum} approvals.`];
      return [`${approved}. Waiting for ${countOf(quorum - approvals.length, 'more approval')}.`];
    case 'approved':
      return [
        `${approved}. ${request.problem ? 'Held up until an admin fixes a problem.' : 'Making the change…'}`,
      ];
    case 'active':
      if (request.problem)
        return [`${approved}. Access should have ended, but the removal is held up.`];
      return [`${approved}. Added to ${team.name} until `, { time: accessEndsAt ?? 0 }, '.'];
    case 'added':
      return [`${approved}. Added to ${team.name}.`];
    case 'removed':
      return [`${approved}. Removed from ${team.name}.`];
    case 'unchanged':
      return [
        `${approved}. ${change === 'add' ? 'Already a member' : 'Not a member'}, so nothing changed.`,
      ];
    case 'ended':
      return [`${approved}. Timed access has ended.${noted || ` Removed from ${team.name}.`}`];
    case 'rejected':
      return [`Rejected by ${closedBy?.name}.${note ? ` Reason: ${note}` : ''}`];
    case 'cancelled':
      return [`Cancelled${closedBy ? ` by ${closedBy.name}` : ''}.${noted}${stillMember(request)}`];
    case 'expired':
      return ['Expired: nobody decided in time.'];
    case 'failed':
      return [
        `${approvals.length > 0 ? `${approved}. ` : ''}Failed.${noted}${stillMember(request)}`,
      ];
  }
}

function stillMember({ accessEndsAt, team }: MembershipRequest): string {
  return accessEndsAt ? ` They are still in ${team.name}, and Rookery will not remove them.` : '';
}

/** "#12 to add Ann Lee (ann@co.test) to Engineering: Waiting for approval." */
export function requestLine(request: MembershipRequest): Line {
  return [...heading(request), ...statePhrase(request)];
}

/** After a crash the decision can come first. It has a notice of its own, which this must not repeat. */
export function receiptLine(request: MembershipRequest): Line {
  const isAsOpened = request.state === (request.quorum === 0 ? 'approved' : 'pending');
  return ['Request ', ...heading(request), ...(isAsOpened ? statePhrase(request) : ['Received.'])];
}

function heading(request: MembershipRequest): Line {
  return [
    { bold: `#${request.number}` },
    ` to ${changePhrase(request)}`,
    ...limitPhrase(request),
    ': ',
  ];
}
