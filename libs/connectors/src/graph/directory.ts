import type { Invitation, User } from '@microsoft/microsoft-graph-types';
import { ConnectorError, undefinedIfMissing } from '../errors';
import { type GraphApi, literal, path } from './api';

const FIELDS = 'id,displayName,mail,userPrincipalName,proxyAddresses,userType,accountEnabled';
const READ_USERS = 'the application permission User.Read.All';

export interface DirectoryUser {
  directoryId: string;
  name: string;
  email: string;
  aliases: string[];
  guest: boolean;
  disabled: boolean;
}

/** The people of the tenant. */
export class Directory {
  constructor(private readonly graph: GraphApi) {}

  async getUser(directoryId: string): Promise<DirectoryUser | undefined> {
    const call = { path: path`/users/${directoryId}?$select=${FIELDS}`, needs: READ_USERS };
    return this.graph.get<User>(call).then(toDirectoryUser, undefinedIfMissing);
  }

  async signedInUser(userToken: string): Promise<DirectoryUser> {
    const call = {
      path: path`/me?$select=${FIELDS}`,
      needs: 'the delegated permission User.Read',
      userToken,
    };
    return toDirectoryUser(await this.graph.get<User>(call));
  }

  /** Everyone who has this address as UPN, mail or alias. Graph does not promise there is one. */
  async findByAddress(address: string): Promise<DirectoryUser[]> {
    // Two plain filters: combining them may need the lagging "eventual" index.
    const matches = await Promise.all([
      this.#search(`userPrincipalName eq ${literal(address)} or mail eq ${literal(address)}`),
      this.#search(`proxyAddresses/any(x:x eq ${literal(`smtp:${address}`)})`),
    ]);
    return [...new Map(matches.flat().map((user) => [user.directoryId, user])).values()];
  }

  /** Those who list this address as another way to reach them. That is a hint, not an identity. */
  findByOtherMail(address: string): Promise<DirectoryUser[]> {
    return this.#search(`otherMails/any(x:x eq ${literal(address)})`);
  }

  /** The directory ids of all disabled accounts: far fewer calls than asking about each person. */
  async disabledIds(): Promise<Set<string>> {
    const filter = 'accountEnabled eq false';
    const call = { path: path`/users?$filter=${filter}&$select=id&$top=999`, needs: READ_USERS };
    return new Set(await Array.fromAsync(this.graph.list<User>(call), ({ id }) => id ?? ''));
  }

  /** Creates a guest, mails them the invitation, and returns their directory id. */
  async invite(email: string): Promise<string> {
    const { invitedUser } = await this.graph.post<Invitation>(
      { path: '/invitations', needs: 'the application permission User.Invite.All' },
      {
        invitedUserEmailAddress: email,
        inviteRedirectUrl: 'https://teams.microsoft.com',
        sendInvitationMessage: true,
      },
    );
    if (invitedUser?.id) return invitedUser.id;
    throw new ConnectorError('uncertain', 'Microsoft Graph gave no id for the invited guest.');
  }

  async #search(filter: string): Promise<DirectoryUser[]> {
    const call = { path: path`/users?$filter=${filter}&$select=${FIELDS}`, needs: READ_USERS };
    return Array.fromAsync(this.graph.list<User>(call), toDirectoryUser);
  }
}

function toDirectoryUser(user: User): DirectoryUser {
  const proxies = (user.proxyAddresses ?? []).map((entry) => /^smtp:(.+)/i.exec(entry)?.[1]);
  const addresses = [user.mail, user.userPrincipalName, ...proxies].flatMap((address) =>
    address ? [address.toLowerCase()] : [],
  );
  const [email = '', ...aliases] = new Set(addresses);
  return {
    directoryId: user.id ?? '',
    name: user.displayName ?? email,
    email,
    aliases,
    guest: user.userType === 'Guest',
    disabled: user.accountEnabled === false,
  };
}
