/** A message from an export, in the same shape whatever wrote the export. */
export interface HistoryMessage {
  /** Unique within its channel. */
  id: string;
  channel: string;
  /** An id, which stays the same when the person is renamed. */
  author: string;
  authorName?: string;
  bot: boolean;
  /** People, by the ids that `author` uses. */
  mentions: string[];
  /** Milliseconds since the epoch. */
  time: number;
  /** With no markup. Empty for a file or a sticker. */
  text: string;
  /**
   * The message that this one was posted under, which may be older than the export: a thread's
   * root or, in Telegram, the message replied to. A known root names itself.
   */
  thread?: string;
}
