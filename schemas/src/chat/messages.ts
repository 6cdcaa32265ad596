import type { Choice, Place, Platform } from './events';

/** What links a person's accounts across services. Addresses are in lower case. */
export interface Identity {
  email?: string;
  aliases?: string[];
  directoryId?: string;
}

/** Someone who acts in chat. */
export interface Actor extends Identity {
  platform: Platform;
  id: string;
  name: string;
  /** Telegram: their `@username`, which is all that a mention tells of them. */
  handle?: string;
  guest?: boolean;
  belowAdmin?: boolean;
}

/**
 * A piece of an outgoing message. A string is always shown literally, so nothing that a user
 * typed can turn into markup, a link or a ping.
 */
export type Span =
  | string
  | { bold: string }
  | { link: string; label: string }
  | { time: number }
  | { ping: Pick<Actor, 'platform' | 'id' | 'name'> }
  | { pingSlackGroup: string };

export type Line = Span[];

export interface CardButton {
  label: string;
  choice: Choice;
  style?: 'primary' | 'danger';
  /** A question that the person must confirm first. */
  confirm?: string;
  /** Asks for an optional note first, under this label. */
  notePrompt?: string;
}

export interface Card {
  title: string;
  facts: { label: string; value: Line }[];
  quote?: string;
  tone: 'waiting' | 'good' | 'bad' | 'neutral';
  status: Line[];
  buttons: CardButton[];
}

/** What Rookery says, before a connector puts it in a platform's markup. */
export type ChatMessage = { lines: Line[] } | { card: Card };

/** Where a posted message is, so that it can be updated or replied to. */
export interface MessageRef {
  place: Place;
  id: string;
}
