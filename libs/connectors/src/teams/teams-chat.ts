import type { Actor, ChatMessage, MessageBody, MessageRef, Place, Sender } from '@rookery/schemas';
import type { ConversationParameters } from 'botbuilder';
import { Parser } from 'htmlparser2';
import {
  type ChannelDescription,
  CLOCK_SKEW_MS,
  type Outgoing,
  type ReadablePlatform,
  safeToRepeat,
} from '../chat';
import { ConnectorError, ifRefused } from '../errors';
import type { ChannelMessage, ChannelMessages, Directory } from '../graph';
import type { TeamsApi } from './api';
import { isStandard } from './channel-activity';
import { renderForTeams } from './render';
import { Roster } from './roster';

const MESSAGES_SEARCHED = 500;

export class TeamsChat implements ReadablePlatform {
  readonly #groupIds = new Map<string, string>();
  readonly #roster: Roster;

  constructor(
    private readonly api: TeamsApi,
    private readonly timezone: string,
    private readonly history?: ChannelMessages,
    directory?: Directory,
  ) {
    this.#roster = new Roster(api, directory);
  }

  async post({ place, message, key }: Outgoing): Promise<MessageRef> {
    const activity = renderForTeams(message, key, this.timezone);
    const { id } = await this.api.conversations(place.serviceUrl, (api, options) =>
      api.sendToConversation(conversationId(place), activity, options),
    );
    if (!id) throw new ConnectorError('uncertain', 'Teams gave no id for the message.');
    return { place, id };
  }

  async findPosted(outgoing: Outgoing, sentAt: Date): Promise<MessageRef | 'absent' | 'unknown'> {
    const { place } = outgoing;
    const since = sentAt.getTime() - CLOCK_SKEW_MS;
    try {
      const groupId = await this.groupIdOf(place);
      if (!groupId || !this.history) return 'unknown';
      let searched = 0;
      for await (const posted of this.history.list(groupId, place.channel, place.thread)) {
        if (posted.createdAt >= since && this.#isCopyOf(outgoing, posted))
          return { place, id: posted.id };
        // Graph lists the most recently active first.
        if (++searched === MESSAGES_SEARCHED)
          return posted.createdAt < since ? 'absent' : 'unknown';
      }
      return 'absent';
    } catch (error) {
      return ifRefused('unknown' as const)(error);
    }
  }

  async readThread(place: Place, limit: number): Promise<{ author: string; body: MessageBody }[]> {
    const { channel, thread } = place;
    const newestFirst: ChannelMessage[] = [];
    try {
      const groupId = await this.groupIdOf(place);
      if (!groupId || !thread || !this.history) return [];
      for await (const reply of this.history.list(groupId, channel, thread)) {
        if (newestFirst.push(reply) === limit - 1) break;
      }
      newestFirst.push(await this.history.get(groupId, channel, thread));
    } catch (error) {
      return ifRefused([])(error);
    }
    return newestFirst
      .filter(({ appId }) => appId?.toLowerCase() !== this.api.settings.BOT_ID)
      .map(({ author, html }) => ({ author, body: { platform: 'teams' as const, text: '', html } }))
      .reverse();
  }

  async update({ place, id }: MessageRef, message: ChatMessage, key: string): Promise<void> {
    const activity = { ...renderForTeams(message, key, this.timezone), id };
    await this.api.conversations(place.serviceUrl, (api, options) =>
      api.updateActivity(conversationId(place), id, activity, options),
    );
  }

  /** Channels have no private messages, so this opens a one-to-one chat. */
  async whisper(place: Place, personId: string, message: ChatMessage): Promise<void> {
    await this.post({ place: await this.directPlace(place, personId), message, key: '' });
  }

  async directPlace({ serviceUrl }: Place, personId: string): Promise<Place> {
    const { BOT_ID, MS_TENANT_ID } = this.api.settings;
    const parameters = {
      isGroup: false,
      bot: { id: `28:${BOT_ID}`, name: 'Rookery' },
      members: [{ id: personId, name: '' }],
      tenantId: MS_TENANT_ID,
      channelData: { tenant: { id: MS_TENANT_ID } },
    } as ConversationParameters;
    const { id } = await this.api
      .conversations(serviceUrl, (api, options) => api.createConversation(parameters, options))
      .catch(safeToRepeat);
    if (!id) throw new ConnectorError('retry', 'Teams gave no id for the conversation.');
    return { platform: 'teams', channel: id, serviceUrl };
  }

  identify(place: Place, { id }: Sender): Promise<Actor | undefined> {
    return this.#roster.find(place, id);
  }

  findByEmail(place: Place, email: string): Promise<Actor | undefined> {
    return this.#roster.find(place, email);
  }

  listMembers(place: Place): Promise<Actor[]> {
    return this.#roster.list(place);
  }

  async describeChannel({ team, channel, serviceUrl }: Place): Promise<ChannelDescription> {
    const list = team
      ? await this.api.teams(serviceUrl, (api, options) => api.fetchChannelList(team, options))
      : undefined;
    const found = list?.conversations?.find(({ id }) => id === channel);
    if (!found) return { name: '', isPublic: false };
    // The General channel comes without a name, which each client translates for itself.
    return { name: found.name ?? 'General', isPublic: isStandard(found.type) };
  }

  async linkTo({ place, id }: MessageRef): Promise<string> {
    const groupId = await this.groupIdOf(place);
    const query = new URLSearchParams({
      tenantId: this.api.settings.MS_TENANT_ID,
      ...(groupId && { groupId }),
      ...(place.team
        ? { parentMessageId: place.thread ?? id }
        : { context: JSON.stringify({ contextType: 'chat' }) }),
    });
    const path = [place.channel, id].map(encodeURIComponent).join('/');
    return `https://teams.microsoft.com/l/message/${path}?${query}`;
  }

  /** A message names its team only by a `19:…` id, which Graph does not know. */
  async groupIdOf({ team, serviceUrl }: Place): Promise<string | undefined> {
    if (!team) return undefined;
    if (!this.#groupIds.has(team)) {
      const { aadGroupId } = await this.api.teams(serviceUrl, (api, options) =>
        api.fetchTeamDetails(team, options),
      );
      if (aadGroupId) this.#groupIds.set(team, aadGroupId.toLowerCase());
    }
    return this.#groupIds.get(team);
  }

  /** Teams keeps no metadata on a message, so text is recognised by its words. */
  #isCopyOf({ message, key }: Outgoing, posted: ChannelMessage): boolean {
    if (posted.appId?.toLowerCase() !== this.api.settings.BOT_ID) return false;
    if ('card' in message) return posted.cards.some((card) => card.includes(key));
    return words(posted.html) === words(renderForTeams(message, key, this.timezone).text ?? '');
  }
}

function conversationId({ channel, thread }: Place): string {
  return thread ? `${channel};messageid=${thread}` : channel;
}

function words(html: string): string {
  let text = '';
  new Parser({ ontext: (part) => (text += part) }).end(html);
  return text.replace(/\s+/g, '');
}
