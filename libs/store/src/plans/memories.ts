import type { Keyring } from '@rookery/runtime';
import { sql } from 'kysely';
import type { Database } from '../database';
import { SEALED_AS } from '../sealed-as';

/** What agents have learnt about each project. Any one of a project's names finds it. */
export class ProjectMemories {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  /** Applies `change` under a lock, and returns the memory as it then stands. */
  update(names: string[], change: (memory: string) => string): Promise<string> {
    return this.database.transaction().execute(async (transaction) => {
      // There may be no row to lock yet.
      await sql`SELECT pg_advisory_xact_lock(hashtext('rookery.memory'))`.execute(transaction);
      const row = await transaction
        .selectFrom('project_memories')
        .selectAll()
        .where(sql<boolean>`names && ${names}::text[]`)
        .orderBy('id')
        .forNoKeyUpdate()
        .executeTakeFirst();
      const memory = change(
        row ? (this.keyring.openJson(row.text, SEALED_AS.projectMemory) as string) : '',
      );
      const values = {
        names: [...new Set([...(row?.names ?? []), ...names])],
        text: this.keyring.sealJson(memory, SEALED_AS.projectMemory),
      };
      await (row
        ? transaction.updateTable('project_memories').set(values).where('id', '=', row.id).execute()
        : transaction.insertInto('project_memories').values(values).execute());
      return memory;
    });
  }
}
