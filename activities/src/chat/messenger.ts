import type { ChatPlatform, Outgoing } from '@rookery/connectors/chat';
import { ConnectorError } from '@rookery/connectors/errors';
import type { ChatMessage, Line, MessageRef, Place, Platform } from '@rookery/schemas';
import { log } from '@temporalio/activity';
import type { Effects } from '../effects';

export type ChatPlatforms = Partial<Record<Platform, ChatPlatform>>;

/** Says things in chat, each once. Where a platform cannot be read back, the choices are stated here. */
export class Messenger {
  constructor(
    private readonly platforms: ChatPlatforms,
    private readonly effects: Effects,
  ) {}

  platform({ platform }: Place): ChatPlatform {
    const chat = this.platforms[platform];
    if (chat) return chat;
    throw new ConnectorError('operator', `This worker has no credentials for ${platform}.`);
  }

  /** For a message that work depends on, such as a card: a rare repeat is better than a loss. */
  postUpdatable(outgoing: Outgoing): Promise<MessageRef> {
    return this.#post<never>(outgoing, () => undefined);
  }

  /** For a remark: a rare loss is better than a repeat, since `status` can always be asked. */
  async say(place: Place, lines: Line[], key: string): Promise<void> {
    if (place.responseOnly) return;
    await this.#post({ place, message: { lines }, key }, () => assumeDelivered(key));
  }

  async whisper(place: Place, personId: string, lines: Line[], key: string): Promise<void> {
    if (place.responseOnly) return;
    await this.effects.once({
      key,
      kind: `${place.platform}.whisper`,
      perform: () =>
        this.platform(place)
          .whisper(place, personId, { lines })
          .then(() => null),
      readBack: async () => assumeDelivered(key),
    });
  }

  update(ref: MessageRef, message: ChatMessage, key: string): Promise<void> {
    return this.platform(ref.place).update(ref, message, key);
  }

  #post<T>(outgoing: Outgoing, whenUnknown: () => T | undefined): Promise<MessageRef | T> {
    const chat = this.platform(outgoing.place);
    return this.effects.once<MessageRef | T>({
      key: outgoing.key,
      kind: `${outgoing.place.platform}.post`,
      perform: () => chat.post(outgoing),
      async readBack(sentAt) {
        const found = await chat.findPosted(outgoing, sentAt);
        if (found === 'unknown') return whenUnknown();
        return found === 'absent' ? undefined : found;
      },
    });
  }
}

function assumeDelivered(key: string): null {
  log.warn('A message got no answer and cannot be read back; it is not sent again', { key });
  return null;
}
