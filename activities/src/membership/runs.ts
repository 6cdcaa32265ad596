import { runFor } from '@rookery/rules';
import { publicSummary } from '@rookery/runtime';
import {
  type MembershipPolicy,
  type MembershipRequest,
  type MembershipRequestInput,
  requestWorkflowId,
} from '@rookery/schemas';
import { teamPolicyOf } from './dependencies';

export interface RunStart {
  workflowId: string;
  summary: string;
  input: MembershipRequestInput;
}

export function runStartOf(request: MembershipRequest, policy: MembershipPolicy): RunStart {
  const { summary, input } = runFor(request, teamPolicyOf(policy, request));
  return { workflowId: requestWorkflowId(request.number), summary: publicSummary(summary), input };
}
