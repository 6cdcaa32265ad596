import type { Keyring } from '@rookery/runtime';
import type { Crew, Repository } from '@rookery/schemas';
import { sql } from 'kysely';
import { repositoryKey } from '../coding/tasks';
import { atomically, type Database } from '../database';
import { SEALED_AS } from '../sealed-as';

/** A crew is one value, so that its claims are decided under one lock. */
export class Crews {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  async all(): Promise<Crew[]> {
    const crews = this.database.selectFrom('fleet_crews').select('crew').orderBy('repository');
    return (await crews.execute()).map(({ crew }) => this.#open(crew));
  }

  async on(repository: Repository, database = this.database): Promise<Crew | undefined> {
    const row = await database
      .selectFrom('fleet_crews')
      .select('crew')
      .where('repository', '=', repositoryKey(repository))
      .executeTakeFirst();
    return row && this.#open(row.crew);
  }

  /** Returns the crew as it then stands. With no crew, `change` is given `founded`, or is not made. */
  update(
    repository: Repository,
    change: (crew: Crew) => Crew | undefined,
    founded?: Crew,
  ): Promise<Crew | undefined> {
    const key = repositoryKey(repository);
    return atomically(this.database, async (transaction) => {
      await sql`SELECT pg_advisory_xact_lock(13, hashtext(${key}))`.execute(transaction);
      const before = (await this.on(repository, transaction)) ?? founded;
      const after = before && change(before);
      if (!after) {
        await transaction.deleteFrom('fleet_crews').where('repository', '=', key).execute();
      } else if (JSON.stringify(after) !== JSON.stringify(before)) {
        const crew = this.keyring.sealJson(after, SEALED_AS.fleet);
        await transaction
          .insertInto('fleet_crews')
          .values({ repository: key, crew })
          .onConflict((conflict) => conflict.column('repository').doUpdateSet({ crew }))
          .execute();
      }
      return after;
    });
  }

  #open(sealed: Buffer): Crew {
    return this.keyring.openJson(sealed, SEALED_AS.fleet) as Crew;
  }
}
