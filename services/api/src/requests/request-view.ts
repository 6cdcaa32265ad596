import { summarize } from '@rookery/connectors/chat';
import { isAvailable, limitPhrase, statePhrase } from '@rookery/rules';
import type { Runtime } from '@rookery/runtime';
import { type Line, type MembershipRequest, requestWorkflowId } from '@rookery/schemas';
import type { RequestView } from '@rookery/schemas/api';
import { personView, runUrl, timeView } from '../rest';

const VERBS = ['approve', 'reject', 'retry', 'cancel'] as const;

export function requestView(
  request: MembershipRequest,
  { settings, policy }: Runtime,
): RequestView {
  const { number, change, subject, text, state, quorum, accessEndsAt } = request;
  const inWords = (line: Line): string => summarize({ lines: [line] }, policy.timezone).trim();
  return {
    number,
    change,
    team: request.team.name,
    subject: { name: subject.name ?? null, email: subject.email, guest: subject.guest },
    requester: personView(request.requester),
    via: request.origin.platform,
    text,
    reason: request.reason ?? null,
    access: inWords(limitPhrase(request)) || null,
    state,
    summary: inWords(statePhrase(request)),
    problem: request.problem ?? null,
    quorum,
    approvals: request.approvals.map(personView),
    verbs: VERBS.filter((verb) => isAvailable(request, verb)),
    createdAt: timeView(request.createdAt),
    expiresAt: timeView(request.expiresAt),
    accessEndsAt: accessEndsAt ? timeView(accessEndsAt) : null,
    runUrl: runUrl(settings, requestWorkflowId(number)),
  };
}
