import type { AadUserConversationMember } from '@microsoft/microsoft-graph-types';
import { ConnectorError, undefinedIfMissing } from '../errors';
import { type GraphApi, literal, path } from './api';

const APP_PERMISSION = 'the application permission TeamMember.ReadWrite.All';
const OWNER_PERMISSION =
  'a linked account that owns the team, and the delegated permission TeamMember.ReadWrite.All';

/** What a linked account lends to Rookery. */
export const LINKED_ACCOUNT_SCOPE = [
  'offline_access',
  'https://graph.microsoft.com/User.Read',
  'https://graph.microsoft.com/TeamMember.ReadWrite.All',
].join(' ');

export interface TeamMember {
  membershipId: string;
  directoryId: string;
  name: string;
  email?: string;
  owner: boolean;
}

export class TeamMembers {
  constructor(private readonly graph: GraphApi) {}

  async find(groupId: string, directoryId: string): Promise<TeamMember | undefined> {
    const filter = `(microsoft.graph.aadUserConversationMember/userId eq ${literal(directoryId)})`;
    const members = await this.#list(groupId, path`?$filter=${filter}`);
    return members.find((member) => member.directoryId === directoryId);
  }

  async owners(groupId: string): Promise<TeamMember[]> {
    return (await this.#list(groupId)).filter((member) => member.owner);
  }

  /** Graph adds a guest only on an owner's token. It also answers 201 for an existing member. */
  async add(groupId: string, directoryId: string, ownerToken?: string): Promise<void> {
    await this.graph.post(
      {
        path: path`/teams/${groupId}/members`,
        needs: ownerToken ? OWNER_PERMISSION : APP_PERMISSION,
        userToken: ownerToken,
      },
      {
        '@odata.type': '#microsoft.graph.aadUserConversationMember',
        roles: [],
        'user@odata.bind': `${this.graph.root}/users(${literal(directoryId)})`,
      },
    );
  }

  async remove(groupId: string, membershipId: string): Promise<void> {
    const call = { path: path`/teams/${groupId}/members/${membershipId}`, needs: APP_PERMISSION };
    await this.graph.delete(call).catch(undefinedIfMissing);
  }

  async #list(groupId: string, query = ''): Promise<TeamMember[]> {
    const call = { path: path`/teams/${groupId}/members` + query, needs: APP_PERMISSION };
    const members = await Array.fromAsync(this.graph.list<AadUserConversationMember>(call)).catch(
      undefinedIfMissing,
    );
    if (!members) {
      throw new ConnectorError(
        'operator',
        `Microsoft Graph has no team ${groupId}. Check groupId in rookery.yaml.`,
      );
    }
    return members.map(({ id, userId, displayName, email, roles }) => ({
      membershipId: id ?? '',
      directoryId: userId ?? '',
      name: displayName ?? email ?? 'an owner',
      email: email?.toLowerCase(),
      owner: roles?.includes('owner') ?? false,
    }));
  }
}
