import { ConnectorError } from '@rookery/connectors/errors';
import type { TeamMembers } from '@rookery/connectors/graph';
import { comparePeople, isListed, type Standing } from '@rookery/rules';
import type { Actor, Approvers as ApproverList, Place, Span, TeamPolicy } from '@rookery/schemas';
import type { Messenger } from '../chat/messenger';
import type { People } from '../chat/people';

const MAX_PINGS = 10;

/** Turns a policy's approvers into actual people, at the moment that it matters. */
export class Approvers {
  constructor(
    private readonly dependencies: {
      admins: string[];
      people: People;
      messenger: Messenger;
      members: TeamMembers;
    },
  ) {}

  isAdmin(actor: Actor): boolean {
    return !actor.belowAdmin && isListed(actor, this.dependencies.admins);
  }

  /** Asks Graph only when chat cannot tell, so that most decisions outlive a Graph outage. */
  async standingOf(
    actor: Actor,
    team: TeamPolicy,
    escalated: boolean,
  ): Promise<Standing & { actor: Actor }> {
    const { people, members } = this.dependencies;
    const lists =
      escalated && team.escalation ? [team.approvers, team.escalation.to] : [team.approvers];
    const named = lists.flatMap((list) => list.people);
    const standing = (known: Actor, approver: boolean) => ({
      actor: known,
      approver,
      admin: this.isAdmin(known),
    });

    if (
      isListed(actor, named) ||
      (await people.inSlackGroups(
        actor,
        lists.flatMap((list) => list.slackGroups),
      ))
    )
      return standing(actor, true);

    const linked = await people.linkToDirectory(actor);
    if (isListed(linked, named)) return standing(linked, true);
    if (!linked.directoryId || !lists.some((list) => list.owners)) return standing(linked, false);
    const membership = await members.find(team.groupId, linked.directoryId);
    return standing(linked, membership?.owner ?? false);
  }

  /** Spans that notify the listed approvers, but for `except`. One who cannot be found is left out. */
  async pings(list: ApproverList, groupId: string, place: Place, except: Actor[]): Promise<Span[]> {
    const { members, messenger } = this.dependencies;
    const owners = list.owners ? await members.owners(groupId).catch(leaveOut) : [];
    const emails = new Set([...list.people, ...(owners ?? []).flatMap(({ email }) => email ?? [])]);
    const found = await Promise.all(
      [...emails]
        .slice(0, MAX_PINGS)
        .map((email) => messenger.platform(place).findByEmail(place, email).catch(leaveOut)),
    );
    return [
      ...list.slackGroups.map((id): Span => ({ pingSlackGroup: id })),
      ...found.flatMap((actor): Span[] =>
        actor && except.every((other) => comparePeople(actor, other) !== 'same')
          ? [{ ping: actor }]
          : [],
      ),
    ];
  }
}

function leaveOut(error: unknown): undefined {
  if (error instanceof ConnectorError) return undefined;
  throw error;
}
