import type { World } from '../core/world';
import type { Person, Team } from '../directory/cast';
import type { Tokens } from '../entra/tokens';
import type { Conversations } from '../teams/conversations';
import { serveGraph } from './endpoint';
import { Guests, type Invitation } from './guests';
import { memberEndpoints } from './member-endpoints';
import { messageEndpoints } from './message-endpoints';
import { Rosters, type Member, type MembershipChange, type Role } from './rosters';
import { defaultSwitches, type GraphSwitches } from './switches';
import { userEndpoints } from './user-endpoints';

export interface GraphSimulator {
  readonly switches: GraphSwitches;
  readonly invitations: readonly Invitation[];
  /** Every add and remove that took effect through the API, in order. */
  readonly changes: readonly MembershipChange[];
  members(team: Team): Member[];
  /** Changes a team as an owner would by hand; `null` removes. Not listed in `changes`. */
  setMember(team: Team, person: Person, role: Role | null): void;
}

export function simulateGraph(
  world: World,
  tokens: Tokens,
  conversations: Conversations,
): GraphSimulator {
  const switches = { ...defaultSwitches };
  const rosters = new Rosters(world);
  const guests = new Guests(world, switches);
  serveGraph(world, tokens, [
    ...userEndpoints(world, guests),
    ...memberEndpoints(world, rosters, guests, switches),
    ...messageEndpoints(world, conversations, switches),
  ]);
  return {
    switches,
    invitations: guests.invitations,
    changes: rosters.changes,
    members: (team) => rosters.members(team),
    setMember: (team, person, role) => rosters.set(team, person, role),
  };
}
