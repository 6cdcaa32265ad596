import type { Keyring } from '@rookery/runtime';
import type {
  ChannelActivity,
  ChannelPost,
  ChannelState,
  Day,
  Findings,
  ReadChannel,
  TrackedThread,
} from '@rookery/schemas';
import { sql } from 'kysely';
import { type Database, fromNow, storableText } from '../database';
import { SEALED_AS } from '../sealed-as';
import { type SharedStatements, TAKEN, type TakenRow } from './shared-statements';

/** The row that holds a channel's latest unthreaded messages, and no thread. */
const CHANNEL_ROW = '';
/** PostgreSQL takes 65,535 parameters in one statement. */
const ROWS_AT_ONCE = 2000;

export type StoredPost = Omit<ChannelPost, 'type' | 'place'> & { thread?: string };
export type ChannelWrite = (writer: ChannelWriter) => Promise<void>;

/** Writes what one channel says, inside a transaction that holds the channel's lock. */
export class ChannelWriter {
  /** The key that each thread taken was under. Only a new message moves it to today's. */
  readonly #keyDays = new Map<string, Day>();
  private readonly transaction: Database;

  constructor(
    private readonly shared: SharedStatements,
    private readonly keyring: Keyring,
    private readonly channel: ReadChannel,
  ) {
    this.transaction = shared.transaction;
  }

  /** Each `take` removes what it returns. Put back what should stay. */
  async takeChannelState(): Promise<ChannelState | null> {
    const rows = await this.shared.take({ channel: this.channel.id, pseudonyms: [CHANNEL_ROW] });
    return this.#noteTaken<{ state: ChannelState }>(rows)[0]?.state ?? null;
  }

  async takeThreads(pseudonyms: string[]): Promise<TrackedThread[]> {
    return this.#noteTaken(await this.shared.take({ channel: this.channel.id, pseudonyms }));
  }

  async takeThreadsDue(now: number): Promise<TrackedThread[]> {
    const rows = await this.transaction
      .deleteFrom('analytics_tracking')
      .where('channel', '=', this.channel.id)
      .where('sweep_at', '<=', new Date(now))
      .where('pseudonym', '<>', CHANNEL_ROW)
      .returning(TAKEN)
      .execute();
    return this.#noteTaken(rows);
  }

  async put(
    threads: (TrackedThread & { sweepAt: number })[],
    channelState: { state: ChannelState; sweepAt: number } | null,
    newKeyDay?: Day,
  ): Promise<void> {
    const { id: channel, mode } = this.channel;
    const own = channelState ? [{ ...channelState, pseudonym: CHANNEL_ROW, link: null }] : [];
    const rows = [...threads, ...own].map(({ pseudonym, state, sweepAt, link }) => ({
      channel,
      mode,
      pseudonym,
      link: link && storableText(link),
      key_day: newKeyDay ?? this.#keyDays.get(pseudonym) ?? '',
      state,
      sweep_at: new Date(sweepAt),
    }));
    await this.shared.insert({ analytics_tracking: rows });
  }

  async add({ signals, stuck, authors }: Findings, keyDay: Day = ''): Promise<void> {
    const { id: channel, team } = this.channel;
    await this.shared.insert({
      analytics_signals: signals.map((signal) => ({ ...signal, team, channel })),
      analytics_authors: authors.map((author) => ({ ...author, channel, key_day: keyDay })),
      analytics_stuck_threads: stuck.map((thread) => ({ ...thread, channel })),
    });
  }

  /** For an import, which replaces what an earlier one said of the same days. */
  async clearDays(days: Day[], members: number): Promise<void> {
    const { id } = this.channel;
    for (const table of [
      'analytics_signals',
      'analytics_authors',
      'analytics_stuck_threads',
    ] as const) {
      await this.transaction
        .deleteFrom(table)
        .where(sql<boolean>`channel = ${id} AND day = ANY(${days})`)
        .execute();
    }
    await this.transaction
      .updateTable('analytics_channels')
      .set({ imported_members: members })
      .where('id', '=', id)
      .execute();
  }

  /** Detailed mode only: PostgreSQL refuses these rows for any other channel. */
  async keepPosts(posts: StoredPost[]): Promise<void> {
    for (const some of inParts(posts)) {
      const rows = some.map(({ id, thread, author, mentions, text, time }) => ({
        channel: this.channel.id,
        message: storableText(id),
        thread: thread === undefined ? null : storableText(thread),
        author: author && storableText(author),
        mentions: mentions.map(storableText),
        text: this.#seal(text),
        posted_at: new Date(time),
      }));
      await this.transaction
        .insertInto('analytics_messages')
        .values(rows)
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    }
  }

  /** An edit or a deletion may overtake its message, so each leaves a row that the message yields to. */
  async keepChange(change: Exclude<ChannelActivity, ChannelPost>): Promise<void> {
    const values =
      change.type === 'edit'
        ? {
            text: this.#seal(change.text),
            mentions: change.mentions,
            edited_at: new Date(change.time),
          }
        : { text: null, mentions: [], deleted_at: fromNow(0) };
    await this.transaction
      .insertInto('analytics_messages')
      .values({
        channel: this.channel.id,
        message: change.id,
        thread: change.place.thread,
        posted_at: fromNow(0),
        ...values,
      })
      .onConflict((conflict) =>
        conflict
          .constraint('analytics_messages_pkey')
          .doUpdateSet(values)
          .where('analytics_messages.deleted_at', 'is', null)
          .where(sql<boolean>`(analytics_messages.edited_at > excluded.edited_at) IS NOT TRUE`),
      )
      .execute();
  }

  #seal(text: string): Buffer {
    return this.keyring.seal(Buffer.from(text), SEALED_AS.analyticsMessage);
  }

  #noteTaken<T = TrackedThread>(rows: TakenRow[]): T[] {
    return rows.map(({ channel, key_day, ...row }) => {
      this.#keyDays.set(row.pseudonym, key_day);
      return row as T;
    });
  }
}

function* inParts<T>(rows: T[]): Generator<T[]> {
  for (let at = 0; at < rows.length; at += ROWS_AT_ONCE) yield rows.slice(at, at + ROWS_AT_ONCE);
}
