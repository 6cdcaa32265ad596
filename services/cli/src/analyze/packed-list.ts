import { deflateRawSync, inflateRawSync } from 'node:zlib';

const ROWS_PER_PACK = 1000;

/** A list of JSON values, compressed so that a million of them take little memory. */
export class PackedList<T> {
  private readonly packs: Buffer[] = [];
  private latest: T[] = [];

  push(row: T): void {
    if (this.latest.push(row) < ROWS_PER_PACK) return;
    this.packs.push(deflateRawSync(JSON.stringify(this.latest)));
    this.latest = [];
  }

  *[Symbol.iterator](): Generator<T> {
    for (const pack of this.packs) yield* JSON.parse(inflateRawSync(pack).toString()) as T[];
    yield* this.latest;
  }
}
