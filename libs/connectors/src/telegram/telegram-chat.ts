import type { Account, Actor, ChatMessage, MessageRef, Place, Sender } from '@rookery/schemas';
import { Accounts, type ChannelDescription, type Outgoing, type ReadablePlatform } from '../chat';
import { ConnectorError } from '../errors';
import { ignoring, type TelegramApi } from './api';
import { renderForTelegram } from './render';
import { handleOf } from './updates';

/** A supergroup's id is its own number, added to this and negated. */
const SUPERGROUP_BASE = 1e12;
const LOOKUPS_AT_ONCE = 5;

/** A `Place`'s thread is the message to reply to: `id` or, in a forum, `topic/id`. */
export class TelegramChat implements ReadablePlatform {
  readonly #accounts: Accounts;

  constructor(
    private readonly api: TelegramApi,
    accounts: Account[],
    private readonly timezone: string,
  ) {
    this.#accounts = new Accounts('telegram', accounts);
  }

  async post({ place, message }: Pick<Outgoing, 'place' | 'message'>): Promise<MessageRef> {
    const [message_id, topic] = place.thread?.split('/').map(Number).reverse() ?? [];
    const { chat, message_id: id } = await this.api.inChat(place.channel, (telegram, chat_id) =>
      telegram.sendMessage({
        chat_id,
        ...renderForTelegram(message, this.timezone),
        // A group's message ids mean nothing in the supergroup that it has become.
        ...(message_id &&
          String(chat_id) === place.channel && {
            message_thread_id: topic,
            reply_parameters: { message_id, allow_sending_without_reply: true },
          }),
      }),
    );
    return { place: { ...place, channel: String(chat.id) }, id: String(id) };
  }

  /** A bot can read no history. */
  async findPosted(): Promise<'unknown'> {
    return 'unknown';
  }

  async readThread(): Promise<[]> {
    return [];
  }

  async update({ place, id }: MessageRef, message: ChatMessage): Promise<void> {
    const edit = { chat_id: Number(place.channel), message_id: Number(id) };
    await this.api
      .call((telegram) =>
        telegram.editMessageText({ ...edit, ...renderForTelegram(message, this.timezone) }),
      )
      .catch(ignoring('not_modified'));
  }

  async whisper(place: Place, personId: string, message: ChatMessage): Promise<void> {
    await this.post({ place: await this.directPlace(place, personId), message });
  }

  async identify(_place: Place, sender: Sender): Promise<Actor | undefined> {
    return this.#accounts.bySender(sender);
  }

  async findByEmail(_place: Place, email: string): Promise<Actor | undefined> {
    return this.#accounts.byEmail(email);
  }

  /**
   * Telegram lists no members, and its count takes in bots and strangers. So it is asked about each
   * listed account, which can only count too few.
   */
  async listMembers({ channel }: Place): Promise<Actor[]> {
    const unasked = this.#accounts.all();
    const members: Actor[] = [];
    while (unasked.length > 0) {
      const some = unasked.splice(0, LOOKUPS_AT_ONCE);
      members.push(...(await Promise.all(some.map((one) => this.#ifMember(channel, one)))).flat());
    }
    return members;
  }

  /** A group is a team's room whether or not strangers can join it, so each counts as public. */
  async describeChannel({ channel }: Place): Promise<ChannelDescription> {
    if (!channel.startsWith('-')) return { name: '', isPublic: false };
    const {
      id,
      type,
      title = '',
    } = await this.api.inChat(channel, (telegram, chat_id) => telegram.getChat({ chat_id }));
    if (type === 'channel') return { name: title, isPublic: false };
    const { status } = await this.api.call((telegram) =>
      telegram.getChatMember({ chat_id: id, user_id: this.api.botId }),
    );
    if (status === 'administrator') return { name: title, isPublic: true };
    throw new ConnectorError(
      'operator',
      'Make the bot an admin of the group: only then does Telegram show it every message and member.',
    );
  }

  async directPlace(_from: Place, personId: string): Promise<Place> {
    return { platform: 'telegram', channel: personId };
  }

  async linkTo({ place, id }: MessageRef): Promise<string> {
    const supergroup = -Number(place.channel) - SUPERGROUP_BASE;
    if (supergroup > 0 && /^\d+$/.test(id)) return `https://t.me/c/${supergroup}/${id}`;
    throw new ConnectorError('permanent', 'Only what was said in a supergroup has a link.');
  }

  async #ifMember(channel: string, person: Actor): Promise<Actor[]> {
    const found = await this.api
      .inChat(channel, (telegram, chat_id) =>
        telegram.getChatMember({ chat_id, user_id: Number(person.id) }),
      )
      .catch(ignoring('not_a_member'));
    if (!found || ['left', 'kicked'].includes(found.status)) return [];
    if (found.status === 'restricted' && !found.is_member) return [];
    // A deleted account stays in its groups, with no name.
    const { user } = found;
    return user.is_bot || !user.first_name ? [] : [{ ...person, handle: handleOf(user) }];
  }
}
