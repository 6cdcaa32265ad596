import type { Keyring } from '@rookery/runtime';
import { sql } from 'kysely';
import type { Database } from '../database';
import { type AdminAct, audit } from './channels';
import { SEALED_AS } from '../sealed-as';

const PAGE = 1000;

/** With their times and the channel's own history, a reader could tell who wrote what. */
const COUNTED_ONLY = ['analytics_keys', 'analytics_tracking', 'analytics_authors'];

/**
 * Every row of every analytics table as a line of JSON, with messages decrypted. PostgreSQL names
 * the tables, so none can be forgotten.
 */
export async function* exportAnalytics(
  database: Database,
  keyring: Keyring,
  act: AdminAct,
): AsyncGenerator<string> {
  await audit(database, act, 'exported', {});
  const snapshot = await database.startTransaction().setIsolationLevel('repeatable read').execute();
  try {
    // The reader sets the pace, and this transaction locks no row.
    await sql`SET LOCAL idle_in_transaction_session_timeout = '10min'`.execute(snapshot);
    const tables = await sql<{ table: string }>`
      SELECT tablename AS table FROM pg_tables
      WHERE schemaname = current_schema() AND starts_with(tablename, 'analytics_') ORDER BY 1
    `.execute(snapshot);
    for (const { table } of tables.rows) {
      if (COUNTED_ONLY.includes(table)) {
        const count = sql<object>`SELECT count(*)::int AS rows FROM ${sql.table(table)}`;
        yield `${JSON.stringify({ table, ...(await count.execute(snapshot)).rows[0] })}\n`;
        continue;
      }
      await sql`DECLARE all_rows CURSOR FOR TABLE ${sql.table(table)}`.execute(snapshot);
      for (let full = true; full;) {
        const { rows } = await sql<
          Record<string, unknown>
        >`FETCH ${sql.lit(PAGE)} FROM all_rows`.execute(snapshot);
        for (const row of rows) {
          if (row.text instanceof Buffer)
            row.text = keyring.open(row.text, SEALED_AS.analyticsMessage).toString();
          yield `${JSON.stringify({ table, row })}\n`;
        }
        full = rows.length === PAGE;
      }
      await sql`CLOSE all_rows`.execute(snapshot);
    }
  } finally {
    await snapshot.rollback().execute();
  }
}
