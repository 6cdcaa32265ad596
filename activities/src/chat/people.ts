import { ConnectorError } from '@rookery/connectors/errors';
import type { Directory } from '@rookery/connectors/graph';
import { addressesOf, needsAccounts } from '@rookery/rules';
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
    if (place.platform === 'console') return this.#signedIn(sender);
    if (!place.responseOnly) {
      const actor = await this.messenger.platform(place).identify(place, sender);
      return actor && needsAccounts(place.platform) ? this.#unlessGone(actor) : actor;
    }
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

  async inSlackGroups(actor: Actor, groupIds: string[]): Promise<boolean> {
    const id = groupIds.length > 0 && (await this.#slackIdOf(actor));
    if (!id) return false;
    for (const groupId of groupIds) {
      if ((await this.slack?.groupMembers(groupId))?.includes(id)) return true;
    }
    return false;
  }

  async identifyFully(place: Place, sender: Sender): Promise<Actor | undefined> {
    const actor = await this.identify(place, sender);
    return actor && this.linkToDirectory(actor);
  }

  /** An account of their own outlives a person's leaving, and so may its line in the policy. */
  async #unlessGone(actor: Actor): Promise<Actor | undefined> {
    const [user, other] = (await this.directory?.findByAddress(actor.email ?? '')) ?? [];
    if (!user || other) return actor;
    const { disabled, name, ...known } = user;
    return disabled ? undefined : { ...actor, ...known };
  }

  /** Sign-in has proved the address. The directory may still know that the account is closed. */
  async #signedIn({
    id: email,
    name = email,
    directoryId,
    belowAdmin,
  }: Sender): Promise<Actor | undefined> {
    const actor: Actor = { platform: 'console', id: email, name, email, directoryId, belowAdmin };
    if (!this.directory) return actor;
    try {
      const [user, other] = directoryId
        ? [await this.directory.getUser(directoryId)]
        : await this.directory.findByAddress(email);
      if (!user || other) return directoryId ? undefined : actor;
      const { disabled, ...known } = user;
      return disabled ? undefined : { ...actor, ...known };
    } catch (error) {
      if (!(error instanceof ConnectorError)) throw error;
      // Retry and Give up are pressed when Graph is failing. A guest gets only what names them.
      return { ...actor, guest: true };
    }
  }

  async #slackIdOf(actor: Actor): Promise<string | undefined> {
    if (actor.platform === 'slack') return actor.id;
    const slack = { platform: 'slack', channel: '' } as const;
    if (actor.platform === 'teams' || !this.messenger.reaches(slack)) return undefined;
    for (const address of addressesOf(actor)) {
      const account = await this.messenger.platform(slack).findByEmail(slack, address);
      if (account) return account.id;
    }
    return undefined;
  }
}
