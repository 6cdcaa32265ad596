import type { LiveMessage } from '@rookery/rules/analytics';
import type { ChannelPost, ObservedTraits, ReadChannel } from '@rookery/schemas';
import type { Pseudonyms } from '@rookery/store';
import { crc32 } from 'node:zlib';

/** Strips posts of their text and ids. */
export class Disguise {
  /** From each earlier pseudonym of the ids that it has met to today's. */
  readonly renewed = new Map<string, string>();
  readonly #known = new Map<string, string>();

  constructor(
    private readonly pseudonyms: Pseudonyms,
    private readonly channel: ReadChannel,
  ) {}

  of(post: ChannelPost, traits: ObservedTraits): LiveMessage {
    const { id, place, time, author, mentions, replyTo } = post;
    const thread = place.thread ?? id;
    return {
      author: author && this.#pseudonym(author),
      mentions: mentions.map((person) => this.#pseudonym(person)),
      thread: this.#pseudonym(`${place.channel} ${thread}`),
      inThread: place.thread !== undefined,
      parent: replyTo && this.#pseudonym(`${place.channel} ${replyTo}`),
      // In Slack and Teams the exact time is the message's id. The checksum tells apart two
      // messages of one second, so that only a repeated delivery is taken for a repeat.
      time: Math.floor(time / 1000) * 1000 + (crc32(id) % 128) / 128,
      traits,
      link: this.channel.mode === 'detailed' ? (replyTo ?? thread) : null,
    };
  }

  #pseudonym(id: string): string {
    const known = this.#known.get(id);
    if (known) return known;
    const today = this.pseudonyms.today(this.channel, id);
    for (const earlier of this.pseudonyms.earlier(this.channel, id))
      this.renewed.set(earlier, today);
    this.#known.set(id, today);
    return today;
  }
}
