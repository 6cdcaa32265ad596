/** Seeded chance (mulberry32). Printed commands repeat a walk only while this stays as it is. */
export class Dice {
  #state: number;

  /** Each `stream` of one seed has a sequence of its own. */
  constructor(seed: number, stream = '') {
    this.#state = [...stream].reduce(
      (hash, letter) => Math.imul(hash ^ (letter.codePointAt(0) ?? 0), 0x01000193),
      seed,
    );
  }

  /** From 0, up to but not including 1. */
  next(): number {
    let bits = (this.#state = (this.#state + 0x6d2b79f5) | 0);
    bits = Math.imul(bits ^ (bits >>> 15), bits | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  pick<T>(items: T[]): T | undefined {
    return items[Math.floor(this.next() * items.length)];
  }

  /** One of those that score lowest. Each measure breaks the ties of the one before. */
  pickLowest<T>(items: T[], ...measures: ((item: T) => number)[]): T | undefined {
    let best = items;
    for (const measure of measures) {
      const scores = best.map(measure);
      const lowest = scores.reduce((a, b) => Math.min(a, b), Infinity);
      best = best.filter((_, at) => scores[at] === lowest);
    }
    return this.pick(best);
  }
}
