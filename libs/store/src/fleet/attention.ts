import type { Keyring } from '@rookery/runtime';
import type { Attention } from '@rookery/schemas';
import { atomically, type Database } from '../database';
import { SEALED_AS } from '../sealed-as';

type Row = { number: number; details: Buffer };

/** Questions and permission requests. An agent has at most one open. */
export class AttentionQueue {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  /** Queues it unless `key` has been asked before, and returns it as it stands. */
  async ask(key: string, request: Omit<Attention, 'number'>): Promise<Attention> {
    const asked = await this.#all().where('key', '=', key).executeTakeFirst();
    if (asked) return this.#open(asked);
    await this.withdraw(request.task); // One that a crash made it forget.
    const row = await this.database
      .insertInto('fleet_attention')
      .values({ key, task: request.task, details: this.#seal(request) })
      .onConflict((conflict) => conflict.column('key').doUpdateSet({ key }))
      .returning(['number', 'details'])
      .executeTakeFirstOrThrow();
    return this.#open(row);
  }

  /** Oldest first. */
  async waiting(): Promise<Attention[]> {
    const rows = await this.#all().where('is_open', '=', true).orderBy('number').execute();
    return rows.map((row) => this.#open(row));
  }

  async find(number: number): Promise<Attention | undefined> {
    const row = await this.#all().where('number', '=', number).executeTakeFirst();
    return row && this.#open(row);
  }

  async openFor(task: number): Promise<number | undefined> {
    const open = this.#all().where('task', '=', task).where('is_open', '=', true);
    return (await open.executeTakeFirst())?.number;
  }

  /** Applies `change` under a row lock, and returns the request as it was before. */
  update(
    number: number,
    change: (attention: Attention) => Partial<Attention>,
  ): Promise<Attention | undefined> {
    return atomically(this.database, async (transaction) => {
      const row = await this.#all(transaction)
        .where('number', '=', number)
        .forNoKeyUpdate()
        .executeTakeFirst();
      if (!row) return undefined;
      const before = this.#open(row);
      const after = { ...before, ...change(before) };
      await transaction
        .updateTable('fleet_attention')
        .set({ is_open: !after.outcome, details: this.#seal(after) })
        .where('number', '=', number)
        .execute();
      return before;
    });
  }

  async withdraw(task: number): Promise<void> {
    const open = this.#all().where('task', '=', task).where('is_open', '=', true);
    for (const { number } of await open.execute())
      await this.update(number, ({ outcome = { state: 'withdrawn' } }) => ({ outcome }));
  }

  #all(database = this.database) {
    return database.selectFrom('fleet_attention').select(['number', 'details']);
  }

  #seal(details: Omit<Attention, 'number'>): Buffer {
    return this.keyring.sealJson(details, SEALED_AS.fleet);
  }

  #open({ number, details }: Row): Attention {
    return { ...(this.keyring.openJson(details, SEALED_AS.fleet) as Attention), number };
  }
}
