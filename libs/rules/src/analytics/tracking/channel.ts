import type { ChannelState, Observation } from '@rookery/schemas';
import { HOUR, MINUTE } from '../working-time';
import { MEMORY_MS } from './team-rules';

const MAX_REMEMBERED = 100;

type Entry = ChannelState['recent'][number];

/** `thread` is the root's key for a reply in a thread, and otherwise the message's own. */
export interface ChannelMessage extends Omit<Observation, 'traits'> {
  inThread: boolean;
  /** The key of the message that it answers, where the platform tells no more than that. */
  parent?: string;
}

export interface Placement {
  state: ChannelState | null;
  /** The key of the thread state that this message belongs to. */
  conversation: string;
}

/** Finds a live message's conversation from authors, mentions and times, with no text to go by. */
export function placeInChannel(state: ChannelState | null, message: ChannelMessage): Placement {
  const { author, mentions, time, thread, inThread, parent } = message;
  const recent = state?.recent ?? [];
  // A repeat goes where it went before, and a reply goes where its root went.
  const known = recent.find((entry) => entry.thread === thread);
  if (known || inThread || author === null) {
    return { state, conversation: known?.conversation ?? thread };
  }
  const earlier = recent.filter((entry) => entry.time <= time);
  const conversation = parent
    ? (recent.find((entry) => entry.thread === parent)?.conversation ?? parent)
    : (answered(earlier, message)?.conversation ?? thread);
  const entries = recent.toSpliced(earlier.length, 0, {
    author,
    mentions,
    time,
    thread,
    conversation,
  });
  return { state: sweepChannel({ recent: entries.slice(-MAX_REMEMBERED) }, time), conversation };
}

/** Forgets old messages. Null when none is left. */
export function sweepChannel(state: ChannelState, now: number): ChannelState | null {
  const recent = state.recent.filter(({ time }) => time > now - MEMORY_MS);
  return recent.length > 0 ? { recent } : null;
}

function answered(earlier: Entry[], { author, mentions, time }: ChannelMessage): Entry | undefined {
  const latest = (within: number, matches: (entry: Entry) => boolean) =>
    earlier.findLast((entry) => time - entry.time <= within && matches(entry));

  // Naming someone who has not just spoken starts something new.
  if (mentions.length > 0) return latest(4 * HOUR, (entry) => mentions.includes(entry.author));

  const lastSpoke = latest(MEMORY_MS, (entry) => entry.author === author)?.time ?? -Infinity;
  const callsAuthor = (entry: Entry) =>
    entry.time >= lastSpoke && entry.mentions.some((person) => person === author);
  return (
    latest(MEMORY_MS, callsAuthor) ??
    latest(5 * MINUTE, (entry) => entry.author === author) ??
    latest(30 * MINUTE, () => true)
  );
}
