import type { HistoryMessage, Signal, ThreadState } from '@rookery/schemas';
import { ReplyLinker } from '../classifiers';
import type { TeamRules } from './team-rules';
import { isWaiting, observe, SETTLE_MS, sweep, type Step } from './thread';
import { observeTraits } from './traits';

/** How many messages' conversations are remembered, at least; and how many idle threads, at most. */
const MAX_LINKS = 50_000;
const MAX_IDLE_THREADS = 10_000;
const MESSAGES_BETWEEN_SWEEPS = 5_000;

export interface Reading {
  replyTo: string | null;
  request: boolean;
  friction: boolean;
}

/** Aggregate mode must drop `thread`, which is a message id. */
export type SignalSink = (signal: Signal, source: { channel: string; thread: string }) => void;

/**
 * Runs past messages through the tracking that live ones get. Here the text is at hand, so it also
 * helps to link replies. Feed it one channel after another, each in time order.
 */
export class HistoryTracker {
  private readonly threadsByChannel = new Map<string, Map<string, ThreadState>>();
  private channel: ChannelLinks | undefined;
  private read = 0;
  private end = -Infinity;

  constructor(
    private readonly rules: TeamRules,
    private readonly sink: SignalSink,
  ) {}

  add(message: HistoryMessage): Reading {
    const channel = this.enter(message.channel);
    const { replyTo, thread, time } = channel.place(message);
    const traits = observeTraits(message.text, this.rules);
    const author = message.bot ? null : message.author;
    const observation = { author, mentions: message.mentions, thread, time, traits };
    const state = this.threadsOf(channel.name).get(thread) ?? null;
    this.record(channel.name, thread, observe(state, observation, this.rules));

    this.end = Math.max(this.end, time);
    if (++this.read % MESSAGES_BETWEEN_SWEEPS === 0) {
      this.sweepChannel(channel.name, time, MAX_IDLE_THREADS);
    }
    return { replyTo, request: traits.request, friction: traits.friction !== undefined };
  }

  /** Ends the history at its last message: what was not yet due by then has no outcome. */
  finish(): void {
    for (const name of this.threadsByChannel.keys()) {
      this.sweepChannel(name, this.end + SETTLE_MS, 0);
    }
  }

  private enter(name: string): ChannelLinks {
    if (this.channel?.name === name) return this.channel;
    if (this.channel) this.sweepChannel(this.channel.name, this.channel.time + SETTLE_MS, 0);
    return (this.channel = new ChannelLinks(name));
  }

  private sweepChannel(channel: string, now: number, idleToKeep: number): void {
    const threads = this.threadsOf(channel);
    const idle: string[] = [];
    for (const [thread, state] of threads) {
      const step = sweep(state, now, this.rules);
      this.record(channel, thread, step);
      if (step.state && !isWaiting(step.state)) idle.push(thread);
    }
    for (const thread of idle.reverse().slice(idleToKeep)) threads.delete(thread);
  }

  private record(channel: string, thread: string, { state, signals }: Step): void {
    if (state) this.threadsOf(channel).set(thread, state);
    else this.threadsOf(channel).delete(thread);
    for (const signal of signals) this.sink(signal, { channel, thread });
  }

  private threadsOf(channel: string): Map<string, ThreadState> {
    const threads = this.threadsByChannel.get(channel) ?? new Map<string, ThreadState>();
    this.threadsByChannel.set(channel, threads);
    return threads;
  }
}

/** Follows replies, stated or inferred, back to the message that began their conversation. */
class ChannelLinks {
  time = -Infinity;
  private readonly linker = new ReplyLinker();
  private newer = new Map<string, string>();
  private older = new Map<string, string>();
  private ties = 0;

  constructor(readonly name: string) {}

  place(message: HistoryMessage): { replyTo: string | null; thread: string; time: number } {
    const { id, thread: stated } = message;
    const isRoot = stated === id;
    const inferred = this.linker.link({ ...message, threadRoot: isRoot ? undefined : stated });
    const replyTo = isRoot ? null : (stated ?? inferred);
    const thread =
      replyTo === null ? id : (this.newer.get(replyTo) ?? this.older.get(replyTo) ?? replyTo);

    if (thread !== id) this.newer.set(id, thread);
    if (this.newer.size >= MAX_LINKS) [this.older, this.newer] = [this.newer, new Map()];

    // Under a coarse clock two messages can share an author and a time, and would pass for a repeat.
    this.ties = message.time === this.time ? this.ties + 1 : 0;
    this.time = message.time;
    return { replyTo, thread, time: message.time + this.ties / 1000 };
  }
}
