/** In the order that a task passes them. It ends in `done` or `dropped`, or stays in `review`. */
export type Stage = 'working' | 'review' | 'done' | 'dropped';

export interface NewWorkItem {
  /** The same for every attempt, and for no other item. */
  key: string;
  /** Plain text of any length, as is the description. */
  title: string;
  paragraphs: string[];
}

/** One project in an issue tracker. An item is known by the tracker's own id. */
export interface Tracker {
  /** Returns the item that has the key already, if there is one. */
  create(item: NewWorkItem): Promise<string>;
  find(key: string): Promise<string | undefined>;
  /** Does nothing if the item is in the state for this stage, or a later one, or is closed. */
  advance(item: string, stage: Stage): Promise<void>;
  /** Does nothing if it has that link. */
  link(item: string, link: { url: string; title: string }): Promise<void>;
  /** Only reads. Says what it found, or throws what to mend. */
  verify(): Promise<string>;
}
