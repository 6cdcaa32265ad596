import { mappedTeam } from '@rookery/rules';
import type { Place, TeamPolicy } from '@rookery/schemas';
import type { Needs } from './dependencies';

/** The team that a channel stands for: mapped in rookery.yaml, or the Teams team that it is in. */
export async function teamAt(
  { policy, groupIdOf }: Needs<'policy' | 'groupIdOf'>,
  place: Place,
): Promise<TeamPolicy | undefined> {
  const mapped = mappedTeam(policy.teams, place);
  if (mapped || place.responseOnly) return mapped;
  const groupId = await groupIdOf(place);
  return policy.teams.find((team) => team.groupId === groupId);
}
