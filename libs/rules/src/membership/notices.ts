import type { Line, MembershipRequest, Notice, Span } from '@rookery/schemas';
import { changePhrase, personText, statePhrase } from './phrases';

export function isForApprovers({ type }: Notice): boolean {
  return type === 'reminder' || type === 'escalation' || type === 'attention';
}

/** The words of a notice, after the pings. Undefined when events have overtaken it. */
export function noticeText({ type }: Notice, request: MembershipRequest): Line | undefined {
  const { state, problem, team, subject, accessEndsAt = 0, expiresAt } = request;
  const number: Span = { bold: `#${request.number}` };
  const about: Line = ['Request ', number, ` to ${changePhrase(request)}`];
  const onlyIf = (applies: boolean, line: Line): Line | undefined => (applies ? line : undefined);

  switch (type) {
    case 'granted':
      return onlyIf(state === 'active', [
        ...about,
        ': ',
        ...statePhrase(request),
        ...redemptionHint(request),
      ]);
    case 'outcome':
      return [
        ...about,
        ': ',
        ...statePhrase(request),
        ...(state === 'added' ? redemptionHint(request) : []),
      ];
    case 'ending':
      return onlyIf(state === 'active', [
        `Access to ${team.name} for ${personText(subject)} ends `,
        { time: accessEndsAt },
        ' (request ',
        number,
        ').',
      ]);
    case 'delayed':
      return onlyIf(problem !== undefined, [
        ...about,
        ': ',
        ...statePhrase(request),
        ' The approvers have been told.',
      ]);
    case 'unreachable':
      return onlyIf(state === 'pending' && !request.card, [
        ...about,
        ' is saved, but I cannot post in the approval channel. I will keep trying; please tell an admin.',
      ]);
    case 'reminder':
      return onlyIf(state === 'pending', [
        'Reminder: request ',
        number,
        ' needs a decision by ',
        { time: expiresAt },
        '.',
      ]);
    case 'escalation':
      return onlyIf(state === 'pending', [
        ...about,
        ' has had no decision, so it is escalated to you.',
      ]);
    case 'attention':
      return onlyIf(problem !== undefined, [
        'Request ',
        number,
        ` needs an admin. ${problem} Then press Retry.`,
      ]);
  }
}

function redemptionHint({ invitation }: MembershipRequest): Line {
  return invitation ? [' They get access once they accept the invitation in their mail.'] : [];
}
