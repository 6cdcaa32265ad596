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
import { type Expression, type ExpressionBuilder, type SqlBool, sql } from 'kysely';
import { type Database, fromNow, storableText, toJson } from '../database';
import type { Tables } from '../tables';
import { SEALED_AS } from '../sealed-as';

/** The row that holds a channel's latest unthreaded messages, and no thread. */
const CHANNEL_ROW = '';
/** PostgreSQL takes 65,535 parameters in one statement. */
const ROWS_AT_ONCE = 2000;

export type StoredPost = Omit<ChannelPost, 'type' | 'place'> & { thread?: string };
type Filter = (where: ExpressionBuilder<Tables, 'analytics_tracking'>) => Expression<SqlBool>;

/** Writes what one channel says, inside a transaction that holds the channel's lock. */
export class ChannelWriter {
  /** The key that each thread taken was under. Only a new message moves it to today's. */
  readonly #keyDays = new Map<string, Day>();

  constructor(
    private readonly transaction: Database,
    private readonly keyring: Keyring,
    private readonly channel: ReadChannel,
  ) {}

  /** Each `take` removes what it returns. Put back what should stay. */
  async takeChannelState(): Promise<ChannelState | null> {
    const [row] = await this.#take((where) => where('pseudonym', '=', CHANNEL_ROW));
    return (row?.state as ChannelState | undefined) ?? null;
  }

  takeThreads(pseudonyms: string[]): Promise<TrackedThread[]> {
    return this.#takeThreads(() => sql`pseudonym = ANY(${pseudonyms})`);
  }

  takeThreadsDue(now: number): Promise<TrackedThread[]> {
    return this.#takeThreads((where) =>
      where('sweep_at', '<=', new Date(now)).and('pseudonym', '<>', CHANNEL_ROW),
    );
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
      link,
      key_day: newKeyDay ?? this.#keyDays.get(pseudonym) ?? '',
      state: toJson(state),
      sweep_at: new Date(sweepAt),
    }));
    for (const some of inParts(rows)) {
      await this.transaction.insertInto('analytics_tracking').values(some).execute();
    }
  }

  async add({ signals, stuck, authors }: Findings, keyDay: Day = ''): Promise<void> {
    const { id: channel, team } = this.channel;
    for (const some of inParts(signals)) {
      await this.transaction
        .insertInto('analytics_signals')
        .values(some.map((signal) => ({ ...signal, team, channel })))
        .onConflict((conflict) =>
          conflict
            .constraint('analytics_signals_pkey')
            .doUpdateSet({ times: sql`analytics_signals.times + excluded.times` }),
        )
        .execute();
    }
    for (const some of inParts(authors)) {
      await this.transaction
        .insertInto('analytics_authors')
        .values(some.map((author) => ({ ...author, channel, key_day: keyDay })))
        .onConflict((conflict) =>
          conflict
            .constraint('analytics_authors_pkey')
            .doUpdateSet({ messages: sql`analytics_authors.messages + excluded.messages` }),
        )
        .execute();
    }
    for (const some of inParts(stuck)) {
      await this.transaction
        .insertInto('analytics_stuck_threads')
        .values(some.map((thread) => ({ ...thread, channel })))
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    }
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

  async #takeThreads(filter: Filter): Promise<TrackedThread[]> {
    return (await this.#take(filter)) as TrackedThread[];
  }

  async #take(filter: Filter) {
    const rows = await this.transaction
      .deleteFrom('analytics_tracking')
      .where('channel', '=', this.channel.id)
      .where(filter)
      .returning(['pseudonym', 'state', 'link', 'key_day'])
      .execute();
    return rows.map(({ key_day, ...row }) => {
      this.#keyDays.set(row.pseudonym, key_day);
      return row;
    });
  }
}

function* inParts<T>(rows: T[]): Generator<T[]> {
  for (let at = 0; at < rows.length; at += ROWS_AT_ONCE) yield rows.slice(at, at + ROWS_AT_ONCE);
}
