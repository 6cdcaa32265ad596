import type { Keyring } from '@rookery/runtime';
import type { Repository, SharedContext } from '@rookery/schemas';
import { repositoryKey } from '../coding/tasks';
import type { Database } from '../database';
import { SEALED_AS } from '../sealed-as';

/** People's notes and pages. Unlike what agents share, they outlast a crew. */
export class SharedContexts {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  async add(repository: Repository, context: Omit<SharedContext, 'number'>): Promise<number> {
    const details = this.keyring.sealJson(context, SEALED_AS.fleet);
    const { number } = await this.database
      .insertInto('fleet_context')
      .values({ repository: repositoryKey(repository), details })
      .returning('number')
      .executeTakeFirstOrThrow();
    return number;
  }

  /** Oldest first; of every repository, unless one is given. */
  async list(repository?: Repository): Promise<SharedContext[]> {
    let query = this.database.selectFrom('fleet_context').selectAll().orderBy('number');
    if (repository) query = query.where('repository', '=', repositoryKey(repository));
    return (await query.execute()).map(({ number, details }) => ({
      ...(this.keyring.openJson(details, SEALED_AS.fleet) as SharedContext),
      number,
    }));
  }

  /** Returns whether there was one. */
  async remove(number: number): Promise<boolean> {
    const removal = this.database.deleteFrom('fleet_context').where('number', '=', number);
    return (await removal.executeTakeFirstOrThrow()).numDeletedRows > 0n;
  }
}
