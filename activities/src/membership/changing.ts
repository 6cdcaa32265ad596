import { ConnectorError, isConnectorError } from '@rookery/connectors/errors';
import type { TeamMember } from '@rookery/connectors/graph';
import { advance, durationText, statusOf } from '@rookery/rules';
import { digest } from '@rookery/runtime';
import {
  type MembershipRequest,
  type RequestStatus,
  type RequestStep,
  requestWorkflowId,
} from '@rookery/schemas';
import { activityInfo } from '@temporalio/activity';
import { later } from '../effects';
import type { Needs } from './dependencies';

const LAPSED = 'The access that was asked for had ended before it could be granted.';

export interface ChangingActivities {
  applyChange(number: number): Promise<RequestStatus>;
  endAccess(number: number): Promise<RequestStatus>;
}

export function createChangingActivities({
  policy,
  requests,
  effects,
  directory,
  members,
  ownerTokens,
}: Needs<
  'policy' | 'requests' | 'effects' | 'directory' | 'members' | 'ownerTokens'
>): ChangingActivities {
  const keyOf = ({ number }: MembershipRequest, name: string): string =>
    `${requestWorkflowId(number)}:${name}`;
  const take = (
    request: MembershipRequest,
    step: RequestStep,
    name: string = step.type,
  ): Promise<MembershipRequest> =>
    requests.takeStep(request.number, keyOf(request, name), step, advance);

  /** Returns whether it was Rookery that added them. Graph's answer is the same either way. */
  function addOnce(request: MembershipRequest, directoryId: string): Promise<boolean> {
    const { groupId } = request.team;
    const ifMember = async (result: boolean) =>
      (await members.find(groupId, directoryId)) ? result : undefined;
    return effects.once({
      key: keyOf(request, 'add'),
      kind: 'graph.addMember',
      alreadySo() {
        // An attempt that was in doubt has turned out not to count, and it is too late for another.
        if (hasLapsed(request)) throw new ConnectorError('permanent', LAPSED);
        return ifMember(false);
      },
      readBack: () => ifMember(true),
      async perform() {
        const ownerToken = request.subject.guest ? await ownerTokens.forTeam(groupId) : undefined;
        await members.add(groupId, directoryId, ownerToken);
        return true;
      },
    });
  }

  function removeOnce(request: MembershipRequest): Promise<boolean> {
    const { team, subject, invitation } = request;
    const directoryId = subject.directoryId ?? invitation?.directoryId;
    if (!directoryId) throw new ConnectorError('operator', 'Rookery does not know whom to remove.');
    let member: TeamMember | undefined;
    return effects.once({
      key: keyOf(request, 'remove'),
      kind: 'graph.removeMember',
      readBack: async () => ((await members.find(team.groupId, directoryId)) ? undefined : true),
      async alreadySo() {
        member = await members.find(team.groupId, directoryId);
        if (!member?.owner) return member ? undefined : false;
        const problem = `They now own ${team.name}, and Rookery does not remove owners. Make them a member.`;
        throw new ConnectorError('operator', problem);
      },
      perform: () => members.remove(team.groupId, member?.membershipId ?? '').then(() => true),
    });
  }

  /** Keyed by address, so that two teams asking for one new guest send one invitation. */
  async function inviteOnce(
    request: MembershipRequest,
  ): Promise<NonNullable<MembershipRequest['invitation']>> {
    const { email } = request.subject;
    // Without an owner's account the guest could be invited but not added.
    await ownerTokens.forTeam(request.team.groupId);
    const lookUp = async (): Promise<string | undefined> => {
      const [user, other] = await directory.findByAddress(email);
      if (!user || (user.guest && !other)) return user?.directoryId;
      throw new ConnectorError(
        'permanent',
        `${email} no longer stands for the guest who was approved. Ask again.`,
      );
    };
    const directoryId = await effects.once({
      key: `invite:${digest(email)}`,
      kind: 'graph.invite',
      alreadySo: lookUp,
      readBack: lookUp,
      perform: () => directory.invite(email),
      settleMs: policy.guestWait,
      forgetAfterMs: policy.guestWait,
    });
    const invitation = { directoryId, at: Date.now() };
    await take(request, { type: 'invite', ...invitation }, `invite:${request.version}`);
    return invitation;
  }

  /** A new guest's id gives 404 or 400 until the directory has replicated it. */
  async function addGuest(request: MembershipRequest): Promise<boolean> {
    const { subject } = request;
    const { directoryId, at } = subject.directoryId
      ? { directoryId: subject.directoryId, at: activityInfo().scheduledTimestampMs }
      : (request.invitation ?? (await inviteOnce(request)));
    try {
      return await addOnce(request, directoryId);
    } catch (error) {
      if (!isConnectorError(error, 'permanent') || ![400, 404].includes(error.details.status ?? 0))
        throw error;
      const waited = Date.now() - at;
      if (waited < policy.guestWait) {
        throw later(
          'The guest is not in the directory yet.',
          Math.min(Math.max(waited / 4, 1000), 30_000),
        );
      }
      throw new ConnectorError(
        'operator',
        `${subject.email} has not appeared in the directory after ${durationText(policy.guestWait)}, and is not added. Check the guest in the Entra admin centre.`,
      );
    }
  }

  function change(request: MembershipRequest): Promise<boolean> {
    const { subject } = request;
    if (request.change === 'remove') return removeOnce(request);
    return subject.guest || !subject.directoryId
      ? addGuest(request)
      : addOnce(request, subject.directoryId);
  }

  return {
    async applyChange(number) {
      const request = await requests.get(number);
      // The stored decision is the authority, not the workflow that scheduled this.
      if (request.state !== 'approved' || request.problem) return statusOf(request);
      if (hasLapsed(request) && !(await effects.mayHaveHappened(keyOf(request, 'add'))))
        return statusOf(await take(request, { type: 'fail', note: LAPSED }));
      const changed = await change(request);
      return statusOf(await take(request, { type: 'apply', changed, at: Date.now() }));
    },

    async endAccess(number) {
      const request = await requests.get(number);
      if (request.state !== 'active' || request.problem) return statusOf(request);

      const latest = await requests.latestChange(request.team.groupId, request.subject.email);
      if (latest && latest.number !== number) {
        const note = `Request #${latest.number} had replaced it, so nothing changed.`;
        return statusOf(await take(request, { type: 'end', note }));
      }
      const note = (await removeOnce(request)) ? undefined : 'They had already left the team.';
      return statusOf(await take(request, { type: 'end', note }));
    },
  };
}

function hasLapsed({ limit }: MembershipRequest): boolean {
  return limit !== undefined && 'until' in limit && limit.until <= Date.now();
}
