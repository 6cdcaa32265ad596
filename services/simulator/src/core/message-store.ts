import type { MessageQuery } from './seen-message';

interface Stored {
  channel: string;
  thread?: string;
  deleted?: boolean;
}

/** Indexes the messages of a state section, so that adding or finding one scans nothing. */
export class MessageStore<Message extends Stored> {
  private readonly channels = new Map<string, Map<string, Message>>();

  /** An id is a number, as text, that grows with the message's time. */
  constructor(
    private readonly saved: Message[],
    private readonly idOf: (message: Message) => string,
  ) {
    for (const message of saved) this.index(message);
  }

  add(message: Message): void {
    this.saved.push(message);
    this.index(message);
  }

  /** Also finds a deleted message: its id stays taken, and its thread stays open. */
  find(channel: string, id: string): Message | undefined {
    return this.channels.get(channel)?.get(id);
  }

  /** Oldest first. */
  list({ channel, thread }: MessageQuery): Message[] {
    return [...(this.channels.get(channel)?.values() ?? [])]
      .filter((one) => !one.deleted && (!thread || thread === (one.thread ?? this.idOf(one))))
      .sort((a, b) => Number(this.idOf(a)) - Number(this.idOf(b)));
  }

  private index(message: Message): void {
    const channel = this.channels.get(message.channel) ?? new Map<string, Message>();
    this.channels.set(message.channel, channel.set(this.idOf(message), message));
  }
}

/** Turns times into numbers that no message of the channel has yet. */
export class FreeNumbers {
  /** Where the last search from each number ended, so that many posts at one time stay cheap. */
  private readonly reached = new Map<string, number>();

  constructor(private readonly isTaken: (channel: string, number: number) => boolean) {}

  from(channel: string, wanted: number): number {
    const key = `${channel} ${wanted}`;
    let number = this.reached.get(key) ?? wanted;
    while (this.isTaken(channel, number)) number++;
    if (number !== wanted) this.reached.set(key, number);
    return number;
  }
}
