import { within } from './within';

/** Holds new work back until earlier work ends, so that a slow machine is not buried. */
export class Window {
  readonly #open = new Set<Promise<unknown>>();

  constructor(private readonly patienceMs: number) {}

  add(work: Promise<unknown>): void {
    const place: Promise<unknown> = work.then(() => this.#open.delete(place));
    this.#open.add(place);
  }

  /** If nothing ends for a while, it stops waiting for what is open: lost work never ends. */
  async fewerThan(size: number): Promise<void> {
    while (this.#open.size >= size) {
      if (!(await within(this.patienceMs, Promise.race(this.#open)))) this.#open.clear();
    }
  }
}
