import type { Keyring } from '@rookery/runtime';
import type { AgentDetails, FleetAgent } from '@rookery/schemas';
import { sql } from 'kysely';
import { atomically, type Database } from '../database';
import { SEALED_AS } from '../sealed-as';

type Row = Pick<FleetAgent, 'number' | 'task' | 'name'> & { details: Buffer };

export function openAgent(keyring: Keyring, { number, task, name, details }: Row): FleetAgent {
  return { ...(keyring.openJson(details, SEALED_AS.fleet) as AgentDetails), number, task, name };
}

export class FleetAgents {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  async add(agent: FleetAgent): Promise<void> {
    await this.database.insertInto('fleet_agents').values(this.#row(agent)).execute();
  }

  /** Undefined once the agent has gone on as another task, or has been purged. */
  async workingAs(task: number): Promise<FleetAgent | undefined> {
    const row = await this.#all().where('task', '=', task).executeTakeFirst();
    return row && openAgent(this.keyring, row);
  }

  async named(name: string): Promise<FleetAgent | undefined> {
    const row = await this.#all().where('name', '=', name).executeTakeFirst();
    return row && openAgent(this.keyring, row);
  }

  /** Does nothing unless the agent still works as `task`. */
  update(task: number, change: Partial<FleetAgent>): Promise<void> {
    return atomically(this.database, async (transaction) => {
      const row = await this.#all(transaction)
        .where('task', '=', task)
        .forNoKeyUpdate()
        .executeTakeFirst();
      if (!row) return;
      const { number, ...values } = this.#row({ ...openAgent(this.keyring, row), ...change });
      await transaction.updateTable('fleet_agents').set(values).where('task', '=', task).execute();
    });
  }

  /** A sign of life from an agent that is waiting, and so makes no progress. */
  async pulse(task: number): Promise<void> {
    await this.database
      .updateTable('fleet_agents')
      .set({ pulse_at: sql`now()` })
      .where('task', '=', task)
      .execute();
  }

  /** Hands on the messages that were not read and, if asked, the conversation. */
  async bequeath(
    from: number,
    to: number,
    { conversation }: { conversation: boolean },
  ): Promise<void> {
    await sql`UPDATE coding_messages SET task = ${to} WHERE task = ${from} AND NOT read`.execute(
      this.database,
    );
    if (!conversation) return;
    await sql`INSERT INTO transcript_entries (task, position, at, entry, whole_output)
      SELECT ${to}, position, at, entry, whole_output FROM transcript_entries WHERE task = ${from}`.execute(
      this.database,
    );
  }

  /** The tasks themselves stay, since the token ledger and the audit log refer to them. */
  async purge({ number, tasks }: FleetAgent): Promise<void> {
    const { database } = this;
    for (const table of ['transcript_entries', 'coding_messages', 'fleet_attention'] as const)
      await database.deleteFrom(table).where('task', 'in', tasks).execute();
    await database
      .updateTable('coding_tasks')
      .set({ checkpoint: null, red_files: null })
      .where('number', 'in', tasks)
      .execute();
    await database.deleteFrom('fleet_agents').where('number', '=', number).execute();
  }

  #all(database = this.database) {
    return database.selectFrom('fleet_agents').selectAll();
  }

  #row({ number, task, name, ...details }: FleetAgent): Row {
    return { number, task, name, details: this.keyring.sealJson(details, SEALED_AS.fleet) };
  }
}
