import {
  admit,
  expiryOf,
  findTeam,
  listOf,
  personKey,
  personText,
  receiptLine,
  requestLine,
} from '@rookery/rules';
import {
  type Actor,
  type ChangeCommand,
  type Line,
  type MembershipRequest,
  type Envelope,
  openingKey,
  type PersonRef,
  type RequestFacts,
  type Subject,
} from '@rookery/schemas';
import { stopIfAbandoned } from '../abandonment';
import { OUTSIDER_REFUSAL } from '../chat/people';
import { type Needs, teamPolicyOf } from './dependencies';
import { type RunStart, runStartOf } from './runs';
import { findSubject } from './subjects';
import { teamAt } from './teams';

/** What every request from one message shares. */
export type Petition = Omit<RequestFacts, 'subject' | 'quorum' | 'expiresAt' | 'createdAt'> & {
  messageKey: string;
};

export interface OpenedRequest {
  /** This person's line in the reply. */
  line: Line;
  /** Absent when there is nothing to decide. */
  run?: RunStart;
  /** That of an earlier message's request, in case it never started. */
  earlierRun?: RunStart;
}

export interface AskingActivities {
  preparePetition(
    mention: Envelope,
    command: ChangeCommand,
  ): Promise<Petition | { refusal: string }>;
  openRequest(petition: Petition, person: PersonRef, position: number): Promise<OpenedRequest>;
}

export function createAskingActivities(
  dependencies: Needs<
    'policy' | 'requests' | 'audit' | 'people' | 'directory' | 'members' | 'groupIdOf'
  >,
): AskingActivities {
  const { policy, requests, audit, people, members } = dependencies;

  /** Why Graph's present state leaves nothing to ask for. */
  async function needlessBecause(
    { change, team }: Petition,
    subject: Subject,
  ): Promise<Line | undefined> {
    const member = subject.directoryId
      ? await members.find(team.groupId, subject.directoryId)
      : undefined;
    const who = personText(subject);
    if (change === 'remove') {
      if (member?.owner) return [`${who} owns ${team.name}. Rookery does not remove owners.`];
      return member ? undefined : [`${who} is not a member of ${team.name}.`];
    }
    if (!member) return undefined;
    const latest = await requests.latestChange(team.groupId, subject.email);
    const until = latest?.state === 'active' ? [' until ', { time: latest.accessEndsAt ?? 0 }] : [];
    return [`${who} is already a member of ${team.name}`, ...until, '.'];
  }

  function opened(request: MembershipRequest): OpenedRequest {
    return { line: receiptLine(request), run: runStartOf(request, policy) };
  }

  async function refuse(
    key: string,
    actor: Actor,
    details: { team: Petition['team']; subject: Subject; reason: string },
  ): Promise<OpenedRequest> {
    await audit.append({
      key: `${key}:refused`,
      job: 'membership',
      action: 'refuse',
      actor,
      details,
    });
    return { line: [`No request for ${personText(details.subject)}: ${details.reason}`] };
  }

  return {
    async preparePetition({ key, place, sender }, { intent, team: named, text, reason, limit }) {
      // A crash can make this run again after a request was opened, which nothing may then disown.
      const fromEarlierAttempt = await requests.findByKey(openingKey(key, 0));
      if (fromEarlierAttempt) return petitionOf(fromEarlierAttempt, key);

      const requester = await people.identifyFully(place, sender);
      if (!requester) return { refusal: OUTSIDER_REFUSAL };

      const team = named ? findTeam(policy.teams, named) : await teamAt(dependencies, place);
      if (!team) {
        const names = policy.teams.map(({ name }) => name);
        const problem = named
          ? `I do not know a team called "${named}".`
          : 'Which team do you mean?';
        const example = `${intent === 'add' ? 'to' : 'from'} ${names[0]}`;
        return {
          refusal: `${problem} I manage ${listOf(names)}: ask again with, say, "${example}".`,
        };
      }
      const { name, groupId } = team;
      return {
        messageKey: key,
        change: intent,
        team: { name, groupId },
        requester,
        origin: place,
        text,
        reason,
        limit,
      };
    },

    async openRequest(petition, person, position) {
      const { messageKey, ...shared } = petition;
      const { requester, origin, team, change } = shared;
      const key = openingKey(messageKey, position);
      const fromEarlierAttempt = await requests.findByKey(key);
      if (fromEarlierAttempt) return opened(fromEarlierAttempt);

      const search = await findSubject(dependencies, person, { requester, place: origin });
      if ('doubt' in search) return { line: [search.doubt] };
      const { subject, disabled } = search;
      const needless = await needlessBecause(petition, subject);
      if (needless) return { line: needless };
      if (disabled && change === 'add')
        return refuse(key, requester, { team, subject, reason: 'the account is disabled.' });

      const rules = teamPolicyOf(policy, petition);
      const admission = admit({ ...shared, subject }, rules);
      if (admission.verdict === 'refuse')
        return refuse(key, requester, { team, subject, reason: admission.reason });

      const automatic = admission.verdict === 'approve';
      const facts = {
        ...shared,
        subject,
        quorum: automatic ? 0 : rules.quorum,
        createdAt: Date.now(),
      };
      stopIfAbandoned();
      const opening = await requests.open(
        {
          key,
          requesterKey: personKey(requester),
          facts: { ...facts, expiresAt: expiryOf(facts, rules) },
          progress: { state: automatic ? 'approved' : 'pending', approvals: [], escalated: false },
        },
        policy.requestsPerHour,
      );
      if (opening.outcome === 'opened') return opened(opening.request);
      if (opening.outcome === 'in-progress') {
        return {
          line: ['Already requested as ', ...requestLine(opening.request)],
          earlierRun: runStartOf(opening.request, policy),
        };
      }
      const reason = `you have reached the limit of ${policy.requestsPerHour} requests an hour. Ask again later.`;
      return refuse(key, requester, { team, subject, reason });
    },
  };
}

function petitionOf(request: MembershipRequest, messageKey: string): Petition {
  const { change, team, requester, origin, text, reason, limit } = request;
  return { messageKey, change, team, requester, origin, text, reason, limit };
}
