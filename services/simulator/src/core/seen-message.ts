/** One version of a message, as a reader would see it. */
export interface Revision<Raw> {
  /** All visible text, cards included. */
  plainText: string;
  buttons: string[];
  /** Who would be notified: ids of people and groups, and broadcasts such as `<!channel>`. */
  pings: string[];
  raw: Raw;
}

/** A copy: it does not change when the message does. */
export interface SeenMessage<Raw> extends Revision<Raw> {
  channel: string;
  /** The root of the thread, if this is a reply. */
  thread?: string;
  fromBot: boolean;
  author: string;
  postedAt: number;
  /** Every version, oldest first; the last is the current one. */
  revisions: Revision<Raw>[];
}

export interface MessageQuery {
  channel: string;
  /** Narrows the channel's roots and replies to one root and its replies. */
  thread?: string;
}

export function withRevisions<Raw>(
  current: Raw,
  earlier: Raw[],
  read: (raw: Raw) => Revision<Raw>,
): Revision<Raw> & { revisions: Revision<Raw>[] } {
  const readCopy = (raw: Raw) => read(structuredClone(raw));
  const latest = readCopy(current);
  return { ...latest, revisions: [...earlier.map(readCopy), latest] };
}
