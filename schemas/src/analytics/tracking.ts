// Everything here is plain JSON and holds no text. Times are milliseconds since the epoch, and
// strings are only ever compared, so keyed pseudonyms serve as well as ids.
import type { CountedSignal, Day, StuckThread } from './signals';

export interface ObservedTraits {
  request: boolean;
  requestConfidence: number;
  task: boolean;
  hasOwner: boolean;
  hasDeadline: boolean;
  resolves: boolean;
  /** From the classifier's fixed vocabulary. */
  themes: readonly string[];
  /** The classifier's confidence, present only if it found friction. */
  friction?: number;
}

/** One message. Two with the same author and time are the same message, delivered twice. */
export interface Observation {
  /** Null for a bot. */
  author: string | null;
  /** People only: a bot that is mentioned owes no reply. */
  mentions: string[];
  thread: string;
  time: number;
  traits: ObservedTraits;
}

/** The part of an observation that can open or end a wait. */
export interface Turn extends Omit<ObservedTraits, 'themes' | 'friction'> {
  author: string;
  mentions: string[];
  time: number;
}

interface Waiting {
  since: number;
  due: number;
  confidence: number;
}

export type Wait =
  | (Waiting & { for: 'answer'; asker: string })
  | (Waiting & { for: 'reply'; from: string })
  | (Waiting & { for: 'plan'; hasOwner: boolean; hasDeadline: boolean })
  | (Waiting & { for: 'silence' });

/** What is remembered of one thread, or of one conversation in unthreaded chat. */
export interface ThreadState {
  /** The latest messages, oldest first, by which a repeat is known. */
  seen: { author: string; time: number }[];
  /** Held back for a moment, oldest first, in case an earlier message is still on its way. */
  unsettled: Turn[];
  waits: Wait[];
  length: number;
  resolved: boolean;
}

/** The latest messages outside any thread in one channel, oldest first. */
export interface ChannelState {
  recent: {
    author: string;
    mentions: string[];
    time: number;
    /** The thread that a reply to this message would name. */
    thread: string;
    conversation: string;
  }[];
}

export interface TrackedThread {
  pseudonym: string;
  state: ThreadState;
  /** Detailed mode only: the real id of its first message. */
  link: string | null;
}

/** What some messages, or the passing of some time, add to a channel's totals. */
export interface Findings {
  signals: CountedSignal[];
  stuck: StuckThread[];
  authors: { day: Day; pseudonym: string; messages: number }[];
}
