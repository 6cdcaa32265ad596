import { sql } from 'kysely';
import { type Migration, Migrator } from 'kysely/migration';
import type { Database } from '../database';
import { foundation } from './0001-foundation';
import { membership } from './0002-membership';
import { coding } from './0003-coding';
import { analytics } from './0004-analytics';
import { access } from './0005-access';
import { listings } from './0006-listings';
import { resealing } from './0007-resealing';
import { senders } from './0009-senders';
import { catchingUp } from './0010-catching-up';
import { plans } from './0011-plans';
import { backlog } from './0012-backlog';
import { fleet } from './0013-fleet';
import { journeys } from './0014-journeys';

const SCRIPTS: Record<string, string> = {
  '0001-foundation': foundation,
  '0002-membership': membership,
  '0003-coding': coding,
  '0004-analytics': analytics,
  '0005-access': access,
  '0006-listings': listings,
  '0007-resealing': resealing,
  '0009-senders': senders,
  '0010-catching-up': catchingUp,
  '0011-plans': plans,
  '0012-backlog': backlog,
  '0013-fleet': fleet,
  '0014-journeys': journeys,
};

/** Brings the schema up to date. Processes that start together take turns. */
export async function migrate(database: Database): Promise<void> {
  await database.connection().execute(async (connection) => {
    // Kysely creates its own tables before it takes its lock, so the first start needs this one.
    await sql`SELECT pg_advisory_lock(hashtext('rookery.migrate'))`.execute(connection);
    try {
      const migrations = await migrationsFor(connection);
      const provider = { getMigrations: async () => migrations };
      const { error } = await new Migrator({ db: connection, provider }).migrateToLatest();
      if (error) throw error;
    } finally {
      await sql`SELECT pg_advisory_unlock(hashtext('rookery.migrate'))`.execute(connection);
    }
  });
}

/** Only reads. */
export async function pendingMigrations(database: Database): Promise<string[]> {
  const applied = await appliedMigrations(database);
  return Object.keys(SCRIPTS).filter((name) => !applied.includes(name));
}

async function appliedMigrations(database: Database): Promise<string[]> {
  const found = await sql<{
    ledger: string | null;
  }>`SELECT to_regclass('kysely_migration') AS ledger`.execute(database);
  const applied = found.rows[0]?.ledger
    ? (await sql<{ name: string }>`SELECT name FROM kysely_migration`.execute(database)).rows
    : [];
  return applied.map(({ name }) => name);
}

/** Includes what a newer release has applied: in a rolling upgrade, older processes still start. */
async function migrationsFor(database: Database): Promise<Record<string, Migration>> {
  const names = [...(await appliedMigrations(database)), ...Object.keys(SCRIPTS)];
  return Object.fromEntries(
    names.map((name): [string, Migration] => [
      name,
      { up: async (db) => void (await sql.raw(SCRIPTS[name] ?? '').execute(db)) },
    ]),
  );
}
