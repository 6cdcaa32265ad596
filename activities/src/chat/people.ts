import type { Directory } from '@rookery/connectors/graph';
import type { Actor, Place, Sender } from '@rookery/schemas';
import type { Messenger } from './messenger';

export const OUTSIDER_REFUSAL = 'I work only for people in this organisation.';

/** Finds out who is behind a chat account. */
export class People {
  constructor(
    private readonly messenger: Messenger,
    private readonly directory?: Directory,
    private readonly slack?: { groupMembers(groupId: string): Promise<string[]> },
  ) {}

  /** What the chat platform knows of them. Undefined for an outsider, a bot or a closed account. */
  async identify(place: Place, sender: Sender): Promise<Actor | undefined> {
    if (!place.responseOnly) return this.messenger.platform(place).identify(place, sender);
    // An outgoing webhook has no roster to ask.
    const user = sender.directoryId ? await this.directory?.getUser(sender.directoryId) : undefined;
    if (!user || user.disabled) return undefined;
    const { disabled, ...identity } = user;
    return { platform: place.platform, id: sender.id, ...identity };
  }

  /** Adds what the directory knows, so that they can be recognised on another platform. */
  async linkToDirectory(actor: Actor): Promise<Actor> {
    if (!this.directory || actor.aliases) return actor;
    const [user, other] = actor.directoryId
      ? [await this.directory.getUser(actor.directoryId)]
      : actor.email
        ? await this.directory.findByAddress(actor.email)
        : [];
    if (!user || other) return actor;
    const { directoryId, email, aliases, guest } = user;
    return { ...actor, directoryId, email, aliases, guest: guest || actor.guest };
  }

  async inSlackGroups({ platform, id }: Actor, groupIds: string[]): Promise<boolean> {
    if (platform !== 'slack') return false;
    for (const groupId of groupIds) {
      if ((await this.slack?.groupMembers(groupId))?.includes(id)) return true;
    }
    return false;
  }

  async identifyFully(place: Place, sender: Sender): Promise<Actor | undefined> {
    const actor = await this.identify(place, sender);
    return actor && this.linkToDirectory(actor);
  }
}
