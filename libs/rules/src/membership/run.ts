import type { MembershipRequest, MembershipRequestInput, TeamPolicy } from '@rookery/schemas';
import { scheduleFor } from './admission';
import { statusOf } from './progress';

/** What starts a request's workflow. The summary names no person. */
export function runFor(
  request: MembershipRequest,
  rules: TeamPolicy,
): { summary: string; input: MembershipRequestInput } {
  const { number, change, subject, team } = request;
  const what =
    change === 'add' ? `add a ${subject.guest ? 'guest' : 'member'} to` : 'remove a member from';
  return {
    summary: `request ${number}, ${what} ${team.name}`,
    input: { number, schedule: scheduleFor(request, rules), status: statusOf(request) },
  };
}
