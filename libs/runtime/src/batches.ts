import { setImmediate as nextTurn } from 'node:timers/promises';

const MAX_BATCH = 200;

interface Waiting<Item, Result> extends PromiseWithResolvers<Result> {
  item: Item;
}

/**
 * Handles one batch at a time for each key. Items that come meanwhile form the next, so a busy
 * process makes few queries and commits, and a quiet one waits for nothing.
 */
export class Batches<Item, Result = undefined> {
  readonly #queues = new Map<string, Waiting<Item, Result>[]>();

  /**
   * @param handle gives each item's result, in their order
   * @param patienceMs after this long the next batch starts regardless, lest one hung call stop all
   */
  constructor(
    private readonly handle: (items: Item[]) => Promise<Result[] | undefined>,
    private readonly patienceMs?: number,
  ) {}

  /** Settles as the batch that holds the item does. */
  add(item: Item, key = ''): Promise<Result> {
    const waiting = { item, ...Promise.withResolvers<Result>() };
    const queue = this.#queues.get(key);
    if (queue) queue.push(waiting);
    else void this.#drain(key, [waiting]);
    return waiting.promise;
  }

  async #drain(key: string, queue: Waiting<Item, Result>[]): Promise<void> {
    this.#queues.set(key, queue);
    while (queue.length > 0) {
      await nextTurn(); // Whatever else has already arrived joins in.
      const { promise, resolve: goOn } = Promise.withResolvers<unknown>();
      const timer = this.patienceMs === undefined ? undefined : setTimeout(goOn, this.patienceMs);
      void this.#settle(queue.splice(0, MAX_BATCH)).then(goOn);
      await promise;
      clearTimeout(timer);
    }
    this.#queues.delete(key);
  }

  async #settle(batch: Waiting<Item, Result>[]): Promise<void> {
    try {
      const results = await this.handle(batch.map(({ item }) => item));
      for (const [index, { resolve }] of batch.entries()) resolve(results?.[index] as Result);
    } catch (error) {
      for (const { reject } of batch) reject(error);
    }
  }
}
