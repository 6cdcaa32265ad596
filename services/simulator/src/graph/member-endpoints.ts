import { z } from 'zod';
import { parseOrRefuse, Refusal } from '../core/refusal';
import type { World } from '../core/world';
import { cast, type Team } from '../directory/cast';
import type { Grant } from '../entra/tokens';
import { requireTeam, type GraphEndpoint } from './endpoint';
import type { Guests } from './guests';
import { page, parseFilter } from './odata';
import type { Member, Rosters } from './rosters';
import type { GraphSwitches } from './switches';

const MEMBER_TYPE = 'microsoft.graph.aadUserConversationMember';
const USER_REFERENCE = /\/users(?:\('(.+)'\)|\/([^/]+))$/;
const WRITE_SCOPE = /(^|\/)(TeamMember\.ReadWrite(NonOwnerRole)?\.All|\.default)$/i;

const newMember = z.object({
  '@odata.type': z.literal([`#${MEMBER_TYPE}`, MEMBER_TYPE]),
  'user@odata.bind': z.string().regex(USER_REFERENCE),
  roles: z.array(z.enum(['owner', 'member', 'guest'])).default([]),
});

export function memberEndpoints(
  world: World,
  rosters: Rosters,
  guests: Guests,
  switches: GraphSwitches,
): GraphEndpoint[] {
  const { directory } = world;

  const requireWriter = (team: Team, { userId, scopes }: Grant) => {
    if (!userId) return 'app';
    if (!scopes.some((scope) => WRITE_SCOPE.test(scope))) {
      throw new Refusal(403, 'Forbidden', 'The token lacks the scope TeamMember.ReadWrite.All.');
    }
    if (rosters.find(team, userId)?.role !== 'owner') {
      throw new Refusal(403, 'Forbidden', 'The signed-in user does not own this team.');
    }
    return userId;
  };

  return [
    {
      operation: 'graph.listMembers',
      method: 'GET',
      path: '/teams/:team/members',
      handle(request) {
        const team = requireTeam(world, request);
        const { $filter, $top } = request.query;
        const wanted = $filter === undefined ? undefined : userIdsIn($filter);
        const members = rosters
          .members(team)
          .filter(({ userId }) => wanted?.includes(userId) ?? true)
          .map((member) => wireMember(team, member));
        const size = Math.min(Number($top) || Infinity, switches.membersPerPage);
        return page(world.url, request, members, size);
      },
    },
    {
      operation: 'graph.addMember',
      method: 'POST',
      path: '/teams/:team/members',
      handle(request, caller) {
        const team = requireTeam(world, request);
        const by = requireWriter(team, caller);
        const wanted = parseOrRefuse(newMember, request.body, 400, 'BadRequest');
        const [, quoted, bare] = USER_REFERENCE.exec(wanted['user@odata.bind']) ?? [];
        const key = quoted?.replaceAll("''", "'") ?? bare;
        const account = guests.requireAddable(
          directory.find('directoryId', key) ?? directory.find('upn', key),
        );
        // Graph gives no hint that the cause is the kind of token.
        if (account.guest && !caller.userId) throw new Refusal(403, 'Forbidden');
        const role = account.guest ? 'guest' : wanted.roles.includes('owner') ? 'owner' : 'member';
        const member =
          rosters.find(team, account.directoryId) ?? rosters.add(team, account, role, by);
        return { status: 201, body: wireMember(team, member) };
      },
    },
    {
      operation: 'graph.removeMember',
      method: 'DELETE',
      path: '/teams/:team/members/:membership',
      handle(request, caller) {
        const team = requireTeam(world, request);
        const by = requireWriter(team, caller);
        const members = rosters.members(team);
        const member = members.find((one) => membershipId(team, one) === request.params.membership);
        if (!member) throw new Refusal(404, 'NotFound', 'There is no such membership.');
        if (!members.some((other) => other !== member && other.role === 'owner')) {
          throw new Refusal(400, 'BadRequest', 'The last owner of a team cannot be removed.');
        }
        rosters.remove(team, member, by);
        return { status: 204 };
      },
    },
  ];
}

function userIdsIn(filter: string): string[] {
  return parseFilter(filter).map(({ property, value }) => {
    if (property === `${MEMBER_TYPE}/userId`) return value;
    throw new Refusal(400, 'BadRequest', `Cannot filter members on ${property}.`);
  });
}

function membershipId({ groupId }: Team, { userId }: Member): string {
  return Buffer.from(`${groupId}##${userId}`).toString('base64');
}

function wireMember(team: Team, member: Member): object {
  return {
    '@odata.type': `#${MEMBER_TYPE}`,
    id: membershipId(team, member),
    roles: member.role === 'member' ? [] : [member.role],
    displayName: member.name,
    userId: member.userId,
    email: member.email,
    tenantId: cast.tenantId,
  };
}
