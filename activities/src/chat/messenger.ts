import {
  type ChatPlatform,
  isReadable,
  type Outgoing,
  type ReadablePlatform,
} from '@rookery/connectors/chat';
import { ConnectorError, isConnectorError } from '@rookery/connectors/errors';
import { platformName } from '@rookery/rules';
import type { Card, Line, MessageRef, Place, Platform } from '@rookery/schemas';
import { log } from '@temporalio/activity';
import type { Effects } from '../effects';

export type ChatPlatforms = Partial<Record<Platform, ChatPlatform>>;

const MAX_REDRAWS = 5;
/** Well short of the silence after which Temporal starts another attempt. */
const FRESH_MS = 5000;

/** A card that shows some stored state. */
export interface LivingCard {
  place(): Place;
  read(): Promise<{ card: Card; ref: MessageRef | undefined }>;
  remember(ref: MessageRef): Promise<unknown>;
}

/** Says things in chat, each once. Where a platform cannot be read back, the choices are stated here. */
export class Messenger {
  constructor(
    private readonly platforms: ChatPlatforms,
    private readonly effects: Effects,
  ) {}

  reaches({ platform }: Place): boolean {
    return this.platforms[platform] !== undefined;
  }

  platform({ platform }: Place): ChatPlatform {
    const chat = this.platforms[platform];
    if (chat) return chat;
    throw new ConnectorError('operator', `This worker has no credentials for ${platform}.`);
  }

  /** The same, for what analytics needs of it. */
  readable(place: Place): ReadablePlatform {
    const chat = this.platform(place);
    if (isReadable(chat)) return chat;
    throw new ConnectorError('permanent', `Analytics does not read ${platformName(place)}.`);
  }

  /** The last thing to do in a thread, since a post opens it again. One left open does no harm. */
  async closeThread(place: Place): Promise<void> {
    if (place.responseOnly) return;
    try {
      await this.platform(place).closeThread?.(place);
    } catch (error) {
      if (!isConnectorError(error, 'operator', 'permanent')) throw error;
      log.warn('A thread could not be closed', { reason: error.message });
    }
  }

  /** Posts the card if there is none, and makes it show the state as it now stands. */
  async keepCurrent(key: string, living: LivingCard): Promise<void> {
    let shown: string | undefined;
    // Looking again after each write stops a slow attempt from leaving an old state on top.
    for (let redraw = 0; redraw < MAX_REDRAWS; redraw++) {
      const { card, ref } = await readFresh(living);
      const wanted = JSON.stringify(card);
      if (wanted === shown) return;
      if (ref && (await this.#update(ref, card, key))) {
        shown = wanted;
        continue;
      }
      if (ref && card.buttons.length === 0) return; // Someone deleted it, and nothing depends on it.

      // Work depends on a card, so a rare repeat is better than a loss.
      const outgoing = {
        place: living.place(),
        message: { card },
        key: ref ? `${key}:${ref.id}` : key,
      };
      await living.remember(
        await this.#post<never>(
          outgoing,
          () => undefined,
          () => (shown = wanted),
        ),
      );
    }
  }

  /** For a remark: a rare loss is better than a repeat, since `status` can always be asked. */
  async say(place: Place, lines: Line[], key: string): Promise<void> {
    if (place.responseOnly) return;
    await this.#post({ place, message: { lines }, key }, () => assumeDelivered(key));
  }

  /** For a card that never changes, and that also goes by another route: a rare loss. */
  async show(place: Place, card: Card, key: string): Promise<void> {
    await this.#post({ place, message: { card }, key }, () => assumeDelivered(key));
  }

  /** For what people have a right to hear: a rare repeat. */
  async announce(place: Place, lines: Line[], key: string): Promise<void> {
    await this.#post<never>({ place, message: { lines }, key }, () => undefined);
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

  /** Returns false if the message has been deleted. */
  async #update(ref: MessageRef, card: Card, key: string): Promise<boolean> {
    try {
      await this.platform(ref.place).update(ref, { card }, key);
      return true;
    } catch (error) {
      const gone =
        isConnectorError(error, 'permanent') &&
        (error.details.status === 404 || error.details.code === 'message_not_found');
      if (gone) return false;
      throw error;
    }
  }

  /** `onSent` is not called when the message turns out to come from an earlier attempt. */
  #post<T>(
    outgoing: Outgoing,
    whenUnknown: () => T | undefined,
    onSent?: () => void,
  ): Promise<MessageRef | T> {
    const chat = this.platform(outgoing.place);
    return this.effects.once<MessageRef | T>({
      key: outgoing.key,
      kind: `${outgoing.place.platform}.post`,
      perform: () => chat.post(outgoing).finally(onSent),
      async readBack(sentAt) {
        const found = await chat.findPosted(outgoing, sentAt);
        if (found === 'unknown') return whenUnknown();
        return found === 'absent' ? undefined : found;
      },
    });
  }
}

/** An attempt that wakes from a freeze must not draw what it read before: nobody would retry its repair. */
async function readFresh(living: LivingCard): ReturnType<LivingCard['read']> {
  const began = Date.now();
  const state = await living.read();
  return Date.now() - began > FRESH_MS ? living.read() : state;
}

function assumeDelivered(key: string): null {
  log.warn('A message got no answer and cannot be read back; it is not sent again', { key });
  return null;
}
