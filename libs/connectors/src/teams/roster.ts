import type { Actor, Place } from '@rookery/schemas';
import type { TeamsChannelAccount } from 'botbuilder';
import { undefinedIfMissing } from '../errors';
import type { Directory } from '../graph';
import { isBot } from './activity';
import type { TeamsApi } from './api';

const PAGE_SIZE = 500;

/** Lists may call the directory id `objectId`. */
type Member = TeamsChannelAccount & { objectId?: string };

/** The people of our own tenant in a conversation. */
export class Roster {
  constructor(
    private readonly api: TeamsApi,
    private readonly directory?: Directory,
  ) {}

  /** The roster can be asked by address as well as by id. */
  async find(place: Place, idOrEmail: string): Promise<Actor | undefined> {
    const member = await this.api
      .conversations(place.serviceUrl, (api, options) =>
        api.getConversationMember(place.channel, idOrEmail, options),
      )
      .catch(undefinedIfMissing);
    return member && this.#toActor(member);
  }

  async list({ serviceUrl, channel }: Place): Promise<Actor[]> {
    const people = new Map<string, Actor>();
    let continuationToken: string | undefined;
    do {
      // The SDK's types demand a token even for the first page.
      const paging = { pageSize: PAGE_SIZE, continuationToken: continuationToken as string };
      const page = await this.api.conversations(serviceUrl, (api, options) =>
        api.getConversationPagedMembers(channel, { ...options, ...paging }),
      );
      for (const member of page.members ?? []) {
        const person = this.#toActor(member);
        if (person) people.set(person.id, person);
      }
      continuationToken = page.continuationToken;
    } while (continuationToken);

    // The roster does not say whose account is disabled. Only the directory does.
    const disabled = await this.directory?.disabledIds();
    return [...people.values()].filter(({ directoryId = '' }) => !disabled?.has(directoryId));
  }

  #toActor(member: Member): Actor | undefined {
    const ours = this.api.settings.MS_TENANT_ID;
    const directoryId = member.aadObjectId ?? member.objectId;
    // A shared channel admits people from other tenants.
    const tenantId = member.tenantId?.toLowerCase() ?? ours;
    if (!directoryId || tenantId !== ours || isBot(member.id)) return undefined;
    return {
      platform: 'teams',
      id: member.id,
      name: member.name,
      directoryId,
      email: (member.email ?? member.userPrincipalName)?.toLowerCase(),
      guest: member.userRole === 'guest',
    };
  }
}
