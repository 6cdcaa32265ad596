const MAX_BATCH = 200;

interface Waiting<Item> extends PromiseWithResolvers<undefined> {
  item: Item;
}

/**
 * Handles one batch at a time for each key. Items that come meanwhile form the next, so a busy
 * channel costs one connection and few commits, and a quiet one waits for nothing.
 */
export class Batches<Item> {
  readonly #queues = new Map<string, Waiting<Item>[]>();

  constructor(private readonly handle: (items: [Item, ...Item[]]) => Promise<void>) {}

  /** Settles as the batch that holds the item does. */
  add(key: string, item: Item): Promise<void> {
    const waiting = { item, ...Promise.withResolvers<undefined>() };
    const queue = this.#queues.get(key);
    if (queue) queue.push(waiting);
    else void this.#drain(key, [waiting]);
    return waiting.promise;
  }

  async #drain(key: string, queue: Waiting<Item>[]): Promise<void> {
    this.#queues.set(key, queue);
    while (queue.length > 0) {
      const batch = queue.splice(0, MAX_BATCH);
      try {
        await this.handle(batch.map(({ item }) => item) as [Item, ...Item[]]);
        for (const { resolve } of batch) resolve(undefined);
      } catch (error) {
        for (const { reject } of batch) reject(error);
      }
    }
    this.#queues.delete(key);
  }
}
