import { digest } from '@rookery/runtime';
import type { Actor, ChatMessage, MessageBody, MessageRef, Place, Sender } from '@rookery/schemas';
import { ConnectorError, isConnectorError } from '../errors';

export interface Outgoing {
  place: Place;
  message: ChatMessage;
  /** Names this message, so that it can be found again. Others may be able to read it. */
  key: string;
}

export interface ChannelDescription {
  /** Empty if the platform does not tell. */
  name: string;
  isPublic: boolean;
}

/** What Rookery does in a chat platform. Each method makes one attempt; retries are Temporal's. */
export interface ChatPlatform {
  post(outgoing: Outgoing): Promise<MessageRef>;
  /** Looks for a message whose answer was lost. `unknown`: the platform will not let us look. */
  findPosted(outgoing: Outgoing, sentAt: Date): Promise<MessageRef | 'absent' | 'unknown'>;
  update(ref: MessageRef, message: ChatMessage, key: string): Promise<void>;
  /** What people last said in a thread, oldest first. Empty if the platform will not let us look. */
  readThread(place: Place, limit: number): Promise<{ author: string; body: MessageBody }[]>;
  /** Shows a message to one person only. */
  whisper(place: Place, personId: string, message: ChatMessage): Promise<void>;
  /** Undefined for anyone who is not an active person of this organisation. */
  identify(place: Place, sender: Sender): Promise<Actor | undefined>;
  findByEmail(place: Place, email: string): Promise<Actor | undefined>;
  /** Puts away a thread whose work is over, where threads can be closed. Harmless to repeat. */
  closeThread?(place: Place): Promise<void>;
}

/** A platform whose channels analytics can read. */
export interface ReadablePlatform extends ChatPlatform {
  /** A channel's active people of this organisation: no bots, and no deactivated accounts. */
  listMembers(place: Place): Promise<Actor[]>;
  /** A private channel, a channel shared with others and a direct conversation are not public. */
  describeChannel(place: Place): Promise<ChannelDescription>;
  /** The private conversation with a person. It is never read, so `findPosted` is `unknown` there. */
  directPlace(from: Place, personId: string): Promise<Place>;
  /** A URL that opens the message. */
  linkTo(ref: MessageRef): Promise<string>;
}

export function isReadable(chat: ChatPlatform): chat is ReadablePlatform {
  return 'listMembers' in chat;
}

/** How far back from `sentAt` a search starts: the platform's clock is not the database's. */
export const CLOCK_SKEW_MS = 60_000;

/** For a call that is harmless to repeat, and comes before the message that matters is sent. */
export function safeToRepeat(error: unknown): never {
  throw isConnectorError(error, 'uncertain')
    ? new ConnectorError('retry', error.message, error.details)
    : error;
}

export function threadKey({ platform, channel, thread = '' }: Place): string {
  // The console has no threads of its own, and names one by its key.
  return platform === 'console' ? thread : digest(platform, channel, thread);
}
