import type { Keyring } from '@rookery/runtime';
import { sql } from 'kysely';
import type { Database } from './database';
import { refreshTokenOf, SEALED_AS } from './sealed-as';

/** A value can be a whole patch, so few are held at once. */
const ROWS_AT_ONCE = 50;

type Row = { place: string; sealed: Buffer; owner: string };

/** A test holds this to the schema. */
export const SEALED_COLUMNS: Record<string, string | typeof refreshTokenOf> = {
  'inbox.event': SEALED_AS.inboxEvent,
  'effects.result': SEALED_AS.effectResult,
  'linked_accounts.refresh_token': refreshTokenOf,
  'coding_tasks.facts': SEALED_AS.codingTask,
  'coding_tasks.progress': SEALED_AS.codingTask,
  'coding_tasks.checkpoint': SEALED_AS.checkpoint,
  'coding_tasks.red_files': SEALED_AS.checkpoint,
  'coding_messages.text': SEALED_AS.codingMessage,
  'transcript_entries.entry': SEALED_AS.transcriptEntry,
  'transcript_entries.whole_output': SEALED_AS.transcriptEntry,
  'plan_runs.facts': SEALED_AS.planRun,
  'plan_runs.progress': SEALED_AS.planRun,
  'plan_papers.papers': SEALED_AS.planPapers,
  'project_memories.text': SEALED_AS.projectMemory,
  'journey_results.result': SEALED_AS.journeyResult,
  'fleet_agents.details': SEALED_AS.fleet,
  'fleet_crews.crew': SEALED_AS.fleet,
  'fleet_attention.details': SEALED_AS.fleet,
  'fleet_context.details': SEALED_AS.fleet,
  'backlog_items.item': SEALED_AS.backlogItem,
  'backlog_events.details': SEALED_AS.backlogEvent,
  'analytics_keys.secret': SEALED_AS.analyticsKey,
  'analytics_messages.text': SEALED_AS.analyticsMessage,
};

/** Safe while Rookery runs, and to interrupt: each few rows are locked, and committed, by themselves. */
export async function reseal(
  database: Database,
  keyring: Keyring,
): Promise<Record<string, number>> {
  const moved: Record<string, number> = {};
  for (const name of Object.keys(SEALED_COLUMNS)) {
    let total = 0;
    // A row that is changed during a pass has a new place, which only the next pass finds.
    for (let places; (places = await placesUnderOldKeys(database, name, keyring)).length > 0;) {
      while (places.length > 0)
        total += await resealRows(database, name, places.splice(-ROWS_AT_ONCE), keyring);
    }
    moved[name] = total;
  }
  return moved;
}

function partsOf(name: string, { currentPrefix }: Keyring) {
  const [table = '', column = ''] = name.split('.');
  const value = sql.ref(column);
  const isOld = sql`length(${value}) > 0 AND substr(${value}, 1, ${currentPrefix.length}) <> ${currentPrefix}`;
  return { table: sql.table(table), value, isOld };
}

async function placesUnderOldKeys(
  database: Database,
  name: string,
  keyring: Keyring,
): Promise<string[]> {
  const { table, isOld } = partsOf(name, keyring);
  const query = sql<Row>`SELECT ctid AS place FROM ${table} WHERE ${isOld} LIMIT 100000`;
  return (await query.execute(database)).rows.map(({ place }) => place);
}

function resealRows(
  database: Database,
  name: string,
  places: string[],
  keyring: Keyring,
): Promise<number> {
  const { table, value, isOld } = partsOf(name, keyring);
  const sealedAs = SEALED_COLUMNS[name] ?? '';
  const owner = typeof sealedAs === 'string' ? sql`''` : sql.ref('directory_id');
  return database.transaction().execute(async (transaction) => {
    await sql`SET LOCAL rookery.resealing = on`.execute(transaction);
    const { rows } = await sql<Row>`
      SELECT ctid AS place, ${value} AS sealed, ${owner} AS owner FROM ${table}
      WHERE ctid = ANY(${places}::tid[]) AND ${isOld} FOR NO KEY UPDATE`.execute(transaction);
    for (const row of rows) {
      const purpose = typeof sealedAs === 'string' ? sealedAs : sealedAs(row.owner);
      const sealed = keyring.seal(keyring.open(row.sealed, purpose), purpose);
      await sql`UPDATE ${table} SET ${value} = ${sealed} WHERE ctid = ${row.place}::tid`.execute(
        transaction,
      );
    }
    return rows.length;
  });
}
