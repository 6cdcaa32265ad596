import { Batches } from '@rookery/runtime';
import { type RawBuilder, type Selectable, sql } from 'kysely';
import { type Database, toJson } from '../database';
import type { Tables } from '../tables';

const COLUMNS = {
  analytics_tracking: ['channel', 'mode', 'pseudonym', 'link', 'key_day', 'state', 'sweep_at'],
  analytics_signals: ['team', 'channel', 'type', 'severity', 'confidence', 'day', 'times'],
  analytics_authors: ['channel', 'day', 'pseudonym', 'key_day', 'messages'],
  analytics_stuck_threads: ['channel', 'day', 'thread', 'type'],
} as const;
type Table = keyof typeof COLUMNS;

export type NewRows = { [T in Table]?: Record<(typeof COLUMNS)[T][number], unknown>[] };

export const TAKEN = ['channel', 'pseudonym', 'state', 'link', 'key_day'] as const;
export type TakenRow = Pick<Selectable<Tables['analytics_tracking']>, (typeof TAKEN)[number]>;

interface Wanted {
  channel: number;
  pseudonyms: string[];
}

/** The statements that every message needs. Channels that share a transaction share these too. */
export class SharedStatements {
  readonly #takes = new Batches((wanted: Wanted[]) => this.#takeAll(wanted));
  readonly #inserts = new Batches((rows: NewRows[]) => this.#insertAll(rows));

  constructor(readonly transaction: Database) {}

  /** Removes these tracking rows, and returns them. */
  take(wanted: Wanted): Promise<TakenRow[]> {
    return this.#takes.add(wanted);
  }

  /** Counts are added to those already there. */
  insert(rows: NewRows): Promise<void> {
    return this.#inserts.add(rows);
  }

  async #takeAll(wanted: Wanted[]): Promise<TakenRow[][]> {
    const channels = wanted.flatMap(({ channel, pseudonyms }) => pseudonyms.map(() => channel));
    const pseudonyms = wanted.flatMap((one) => one.pseudonyms);
    const { rows } = await sql<TakenRow>`
      DELETE FROM analytics_tracking
      WHERE (channel, pseudonym) IN (SELECT * FROM unnest(${channels}::int[], ${pseudonyms}::text[]))
      RETURNING ${sql.raw(TAKEN.join())}`.execute(this.transaction);
    return wanted.map(({ channel }) => rows.filter((row) => row.channel === channel));
  }

  async #insertAll(all: NewRows[]): Promise<undefined> {
    const insertInto = (table: Table): RawBuilder<unknown> => {
      const [name, columns] = [sql.raw(table), sql.raw(COLUMNS[table].join())];
      const rows = all.flatMap((some): object[] => some[table] ?? []);
      // States are large, and hold no outside text for the slower `toJson` to clean.
      const json = table === 'analytics_tracking' ? JSON.stringify(rows) : toJson(rows);
      return sql`INSERT INTO ${name} (${columns})
        SELECT ${columns} FROM json_populate_recordset(NULL::${name}, ${json})`;
    };
    await sql`
      WITH tracking AS (${insertInto('analytics_tracking')}),
      signals AS (${insertInto('analytics_signals')} ON CONFLICT ON CONSTRAINT analytics_signals_pkey
        DO UPDATE SET times = analytics_signals.times + excluded.times),
      authors AS (${insertInto('analytics_authors')} ON CONFLICT ON CONSTRAINT analytics_authors_pkey
        DO UPDATE SET messages = analytics_authors.messages + excluded.messages)
      ${insertInto('analytics_stuck_threads')} ON CONFLICT DO NOTHING`.execute(this.transaction);
  }
}
