import type { Logger } from '@rookery/runtime';
import { Kysely, PostgresDialect, type RawBuilder, sql } from 'kysely';
import pg from 'pg';
import type { Tables } from './tables';

export type Database = Kysely<Tables>;

/** How long look-ups that are made in batches wait for the batch before theirs. */
export const LOOK_UP_PATIENCE_MS = 500;

export function connectDatabase(url: string, logger: Pick<Logger, 'warn'>): Database {
  const types = new pg.TypeOverrides();
  // A day is not an instant, so it stays text and never meets this machine's zone.
  types.setTypeParser(pg.types.builtins.DATE, (day) => day);
  const pool = new pg.Pool({
    types,
    connectionString: url,
    application_name: 'rookery',
    max: 10,
    connectionTimeoutMillis: 2500,
    keepAlive: true,
    // A frozen process must not hold row locks for ever.
    idle_in_transaction_session_timeout: 15_000,
  });
  // Without listeners, a connection that the server drops would end the process.
  pool.on('error', (err) => logger.warn({ err }, 'An idle database connection was lost'));
  pool.on('connect', (client) => client.on('error', () => undefined));
  return new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
}

/** In the caller's transaction if there is one, and else in one of its own. */
export function atomically<T>(
  database: Database,
  work: (transaction: Database) => Promise<T>,
): Promise<T> {
  return database.isTransaction ? work(database) : database.transaction().execute(work);
}

/** PostgreSQL refuses NUL and half surrogate pairs, which chat text can hold. */
export function storableText(text: string): string {
  return text.replaceAll('\0', '').toWellFormed();
}

export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, item) => (typeof item === 'string' ? storableText(item) : item));
}

/** A time by the database's clock, which all replicas share. */
export function fromNow(ms: number): RawBuilder<Date> {
  return sql<Date>`now() + ${ms} * interval '1 millisecond'`;
}
