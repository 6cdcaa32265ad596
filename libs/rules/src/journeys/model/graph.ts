import type { Transition } from './model';

/** Where a set of transitions can lead, whatever their conditions say. */
export class Graph {
  readonly #exits: Map<string, Transition[]>;
  readonly #distances = new Map<string, Map<string, number>>();

  constructor(transitions: Transition[]) {
    this.#exits = Map.groupBy(transitions, ({ from }) => from);
  }

  exitsOf(state: string): Transition[] {
    return this.#exits.get(state) ?? [];
  }

  isEnd(state: string): boolean {
    return !this.#exits.has(state);
  }

  /** In steps. Infinity if there is no way. */
  distance(from: string, to: string): number {
    return this.#distancesFrom(from).get(to) ?? Infinity;
  }

  leadsTo(from: string, to: string): boolean {
    return this.#distancesFrom(from).has(to);
  }

  leadsToAnEnd(from: string): boolean {
    return [...this.#distancesFrom(from).keys()].some((state) => this.isEnd(state));
  }

  #distancesFrom(start: string): Map<string, number> {
    const known = this.#distances.get(start);
    if (known) return known;
    const distances = new Map([[start, 0]]);
    // Breadth first, since a Map's iterator goes on to what is added meanwhile.
    for (const [state, distance] of distances) {
      for (const { to } of this.exitsOf(state))
        if (!distances.has(to)) distances.set(to, distance + 1);
    }
    this.#distances.set(start, distances);
    return distances;
  }
}
