import { digest } from '@rookery/runtime';
import type {
  Account,
  Actor,
  ChatMessage,
  MessageBody,
  MessageRef,
  Place,
  Sender,
} from '@rookery/schemas';
import { Accounts, type ChatPlatform, CLOCK_SKEW_MS, type Outgoing, safeToRepeat } from '../chat';
import { ifRefused, undefinedIfMissing } from '../errors';
import { CODES, type DiscordApi, hasCode } from './api';
import { bodyOf, isWritten, messagesSince, nameOf, parseMessages } from './messages';
import { referenceLine, renderForDiscord } from './render';
import { Threads } from './threads';

const NONCE_LENGTH = 25;
const MOST_SEARCHED = 1000;

/**
 * A `Place` names a thread by its first message, whether or not Discord has one there yet. A card
 * opens it. Until then an answer is a reply in the channel, so "help" leaves no thread behind.
 */
export class DiscordChat implements ChatPlatform {
  readonly #accounts: Accounts;
  readonly #threads: Threads;

  constructor(
    private readonly api: DiscordApi,
    accounts: Account[],
  ) {
    this.#accounts = new Accounts('discord', accounts);
    this.#threads = new Threads(api);
  }

  async post(outgoing: Outgoing): Promise<MessageRef> {
    const { thread, ...channel } = outgoing.place;
    try {
      return await this.#send(outgoing);
    } catch (error) {
      if (!thread || !hasCode(error, CODES.unknownChannel)) throw error;
    }
    const { message } = outgoing;
    if (
      'card' in message &&
      (await this.#threads.open(channel.channel, thread, message.card.title))
    )
      return this.#send(outgoing);
    const message_reference = { message_id: thread, fail_if_not_exists: false };
    return this.#send({ ...outgoing, place: channel }, { message_reference });
  }

  async findPosted(
    { place, key }: Outgoing,
    sentAt: Date,
  ): Promise<MessageRef | 'absent' | 'unknown'> {
    const { thread, ...channel } = place;
    for (const where of thread ? [place, channel] : [place]) {
      const found = await this.#search(where, key, sentAt)
        .catch(undefinedIfMissing)
        .catch(ifRefused('unknown' as const));
      if (found) return found;
    }
    return 'absent';
  }

  async update({ place, id }: MessageRef, message: ChatMessage, key: string): Promise<void> {
    const route = `/channels/${idOf(place)}/messages/${id}` as const;
    const edit = (): Promise<void> => this.api.call('patch', route, renderForDiscord(message, key));
    await edit().catch((error: unknown) => {
      if (!hasCode(error, CODES.archived)) throw error;
      return this.#threads.whileOpen(idOf(place), edit);
    });
  }

  async readThread(place: Place, limit: number): Promise<{ author: string; body: MessageBody }[]> {
    const botId = await this.api.botId();
    const read = await this.api
      .call<unknown[]>('get', `/channels/${idOf(place)}/messages`, { limit: Math.min(limit, 100) })
      .catch(undefinedIfMissing)
      .then(
        async (list) =>
          list ?? [
            await this.api.call('get', `/channels/${place.channel}/messages/${place.thread}`),
          ],
      )
      .catch(ifRefused([]));
    const [first, ...rest] = parseMessages(read);
    // The first points at what the thread hangs from, or at what "fix this" was a reply to.
    return [first?.referenced_message, first, ...rest]
      .flatMap((each) => (each && isWritten(each) && each.author.id !== botId ? [each] : []))
      .slice(-limit)
      .map((each) => ({ author: nameOf(each.author), body: bodyOf(each, botId) }));
  }

  async whisper(_place: Place, personId: string, message: ChatMessage): Promise<void> {
    const { id } = await this.api
      .call<{ id: string }>('post', '/users/@me/channels', { recipient_id: personId })
      .catch(safeToRepeat);
    const place = { platform: 'discord', channel: id } as const;
    await this.#send({ place, message, key: crypto.randomUUID() });
  }

  async identify(_place: Place, sender: Sender): Promise<Actor | undefined> {
    return this.#accounts.bySender(sender);
  }

  async findByEmail(_place: Place, email: string): Promise<Actor | undefined> {
    return this.#accounts.byEmail(email);
  }

  async closeThread({ thread }: Place): Promise<void> {
    if (thread) await this.#threads.archiveIfOurs(thread);
  }

  /** For a few minutes Discord answers a repeated nonce with the first message. */
  async #send({ place, message, key }: Outgoing, more?: object): Promise<MessageRef> {
    const { id } = await this.api.call<{ id: string }>(
      'post',
      `/channels/${idOf(place)}/messages`,
      {
        ...renderForDiscord(message, key),
        nonce: digest(key).slice(0, NONCE_LENGTH),
        enforce_nonce: true,
        ...more,
      },
    );
    return { place, id };
  }

  async #search(
    place: Place,
    key: string,
    sentAt: Date,
  ): Promise<MessageRef | 'unknown' | undefined> {
    const [botId, reference] = [await this.api.botId(), referenceLine(key)];
    const since = sentAt.getTime() - CLOCK_SKEW_MS;
    let searched = 0;
    for await (const { id, author, content } of messagesSince(this.api, idOf(place), since)) {
      if (author.id === botId && content.endsWith(reference)) return { place, id };
      if (++searched >= MOST_SEARCHED) return 'unknown';
    }
    return undefined;
  }
}

/** To Discord a thread is a channel, with the id of the message that it was opened from. */
function idOf({ channel, thread = channel }: Place): string {
  return thread;
}
