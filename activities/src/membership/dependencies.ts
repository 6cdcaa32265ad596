import { ConnectorError } from '@rookery/connectors/errors';
import type { Directory, TeamMembers } from '@rookery/connectors/graph';
import type { MembershipPolicy, MembershipRequest, Place, TeamPolicy } from '@rookery/schemas';
import type { AuditLog, MembershipRequests } from '@rookery/store';
import type { Messenger } from '../chat/messenger';
import type { People } from '../chat/people';
import type { Effects } from '../effects';
import type { Approvers } from './approvers';
import type { OwnerTokens } from './owner-tokens';

/** Everything the job can use. Each factory picks only what it needs. */
export interface MembershipDependencies {
  policy: MembershipPolicy;
  defaultApprovalChannel: string | undefined;
  requests: MembershipRequests;
  audit: AuditLog;
  effects: Effects;
  messenger: Messenger;
  people: People;
  approvers: Approvers;
  directory: Directory;
  members: TeamMembers;
  ownerTokens: OwnerTokens;
  /** The Graph id of the Teams team that a place belongs to. */
  groupIdOf(place: Place): Promise<string | undefined>;
}

export type Needs<K extends keyof MembershipDependencies> = Pick<MembershipDependencies, K>;

/** Today's policy, not the one in force when the request was opened. */
export function teamPolicyOf(
  policy: MembershipPolicy,
  { team }: Pick<MembershipRequest, 'team'>,
): TeamPolicy {
  const found = policy.teams.find(({ groupId }) => groupId === team.groupId);
  if (found) return found;
  throw new ConnectorError('operator', `${team.name} is no longer listed in rookery.yaml.`);
}
