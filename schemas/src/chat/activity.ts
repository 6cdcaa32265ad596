import type { Place } from './events';

/** Something that happened in a public channel. It is held in memory only, never in the inbox. */
export type ChannelActivity = ChannelPost | ChannelEdit | ChannelDeletion;

interface AboutMessage {
  /** `thread` is set only for a reply. */
  place: Place;
  /** The message's id, unique in its channel. */
  id: string;
}

export interface ChannelPost extends AboutMessage {
  type: 'post';
  /** By the platform's clock, in epoch milliseconds: the same on every delivery. */
  time: number;
  /** The message that it answers, where the platform does not tell the thread. */
  replyTo?: string;
  /** Their `Actor.handle` or else their `Actor.id`, or null for a bot. */
  author: string | null;
  /** People, by the same ids. */
  mentions: string[];
  /** With no markup and no quoted message. */
  text: string;
}

export interface ChannelEdit extends AboutMessage, Pick<ChannelPost, 'mentions' | 'text'> {
  type: 'edit';
  /** When it was edited. */
  time: number;
}

export interface ChannelDeletion extends AboutMessage {
  type: 'delete';
}

/** A channel goes on under another id, as a Telegram group does when it becomes a supergroup. */
export interface ChannelMove {
  from: Place;
  to: Place;
}
