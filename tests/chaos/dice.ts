import { createHash } from 'node:crypto';

/** Seeded choices. Each name is a stream of its own, so one request's rolls never shift another's. */
export class Dice {
  #rolls = 0;

  constructor(private readonly name: string) {}

  for(part: string): Dice {
    return new Dice(`${this.name}/${part}`);
  }

  /** From 0 up to, but never, 1. */
  fraction(): number {
    const digest = createHash('sha256').update(`${this.name}:${this.#rolls++}`).digest();
    return digest.readUInt32BE() / 2 ** 32;
  }

  chance(share: number): boolean {
    return this.fraction() < share;
  }

  between(least: number, most: number): number {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)]!;
  }

  shuffled<T>(items: readonly T[]): T[] {
    const ranked = items.map((item) => ({ item, rank: this.fraction() }));
    return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
  }
}
