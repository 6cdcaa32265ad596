import type { Person } from '../directory/cast';
import type { Delivery } from './webhooks';

export interface ChatPost {
  /** A person or a bot. */
  from: Person;
  channel: string;
  /** As it is typed: `@Ann Lee` mentions her. */
  text: string;
  /** The id of the thread's first message. */
  thread?: string;
  /** The message's time in epoch milliseconds, which may be long past. Now by default. */
  at?: number;
}

export interface PostedMessage {
  channel: string;
  id: string;
}

export type ChatEdit = PostedMessage & Pick<ChatPost, 'text' | 'at'>;
export type Posted = Delivery & PostedMessage;

/** What people say among themselves, alike in Slack and Teams. Each is delivered to the webhook. */
export interface Chatter {
  post(post: ChatPost): Promise<Posted>;
  edit(edit: ChatEdit): Promise<Delivery>;
  delete(message: PostedMessage): Promise<Delivery>;
  /** The notice that someone has joined. It changes no member list. */
  join(who: Pick<ChatPost, 'from' | 'channel'>): Promise<Delivery>;
  /** Writes to Rookery in private. */
  sendDirect(message: Pick<ChatPost, 'from' | 'text'>): Promise<Posted>;
  /** Writes in a group chat that Rookery is in. */
  sendToGroup(message: Pick<ChatPost, 'from' | 'text'>): Promise<Posted>;
}
