import type {
  Card,
  CardButton,
  Choice,
  RequestVerb,
  Line,
  MembershipRequest,
  RequestState,
} from '@rookery/schemas';
import { placeName } from '../places';
import { changePhrase, limitPhrase, personText, statePhrase } from './phrases';

const TONES: Record<RequestState, Card['tone']> = {
  pending: 'waiting',
  approved: 'waiting',
  active: 'good',
  added: 'good',
  removed: 'good',
  unchanged: 'neutral',
  ended: 'neutral',
  cancelled: 'neutral',
  expired: 'neutral',
  rejected: 'bad',
  failed: 'bad',
};

/** The approval card, as a function of the request alone: whoever draws it gets the current state. */
export function requestCard(request: MembershipRequest): Card {
  const { number, change, team, subject, requester, origin, reason, limit, problem } = request;
  const fact = (label: string, ...value: Line): Card['facts'][number] => ({ label, value });
  const channel = placeName(origin);

  const status = [statePhrase(request)];
  if (problem) status.push([{ bold: 'To fix: ' }, problem]);
  if (request.state === 'pending') {
    status.push([
      request.escalated ? 'Escalated. Expires ' : 'Expires ',
      { time: request.expiresAt },
      '.',
    ]);
  }

  return {
    title: `Request #${number}: ${change === 'add' ? 'add to' : 'remove from'} ${team.name}`,
    facts: [
      fact('Person', personText(subject)),
      fact('Account', accountText(request)),
      fact('Team', team.name),
      ...(limit ? [fact('Access', 'Only', ...limitPhrase(request))] : []),
      ...(reason ? [fact('Reason', reason)] : []),
      fact(
        'Requester',
        personText({ name: requester.name, email: requester.email ?? requester.id }),
      ),
      fact('Asked', { time: request.createdAt }, ` in ${channel}`),
    ],
    quote: request.text,
    tone: problem ? 'bad' : TONES[request.state],
    status,
    buttons: buttonsFor(request),
  };
}

function accountText({ subject }: MembershipRequest): string {
  if (!subject.guest) return 'Member of the organisation';
  return subject.directoryId
    ? 'Guest from outside the organisation'
    : 'Guest from outside the organisation (new invitation)';
}

function buttonsFor(request: MembershipRequest): CardButton[] {
  const choice = (verb: RequestVerb): Choice => ({
    job: 'membership',
    number: request.number,
    verb,
  });
  if (request.state === 'pending') {
    return [
      {
        label: 'Approve',
        choice: choice('approve'),
        style: 'primary',
        confirm: `This will ${changePhrase(request)}.`,
      },
      {
        label: 'Reject',
        choice: choice('reject'),
        style: 'danger',
        notePrompt: 'Reason, for the requester',
      },
    ];
  }
  if (!request.problem) return [];
  return [
    { label: 'Retry', choice: choice('retry'), style: 'primary' },
    {
      label: 'Give up',
      choice: choice('cancel'),
      confirm: 'Rookery will stop trying to make this change.',
    },
  ];
}
