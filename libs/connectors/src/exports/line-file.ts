import { InputError } from '@rookery/runtime/errors';
import { readSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import type { Encoding } from './encoding';
import { MAX_ENTRY_SIZE, Skip } from './source';

const BLOCK_BYTES = 1 << 18;
const READ_AHEAD_BYTES = 1 << 16;
const [LF, CR] = [10, 13];

export interface Line {
  number: number;
  offset: number;
  bytes: number;
}

/** A text file whose lines can be read again, in any order, without being held in memory. */
export class LineFile {
  private readonly decoder;
  private readonly buffer = Buffer.alloc(MAX_ENTRY_SIZE);
  /** The part of the file that is in the buffer. */
  private held = { from: 0, to: 0 };

  constructor(
    private readonly handle: FileHandle,
    private readonly encoding: Encoding,
  ) {
    this.decoder = new TextDecoder(encoding, { fatal: true });
  }

  /** Lines end in LF, CRLF or CR. Empty ones are numbered but not given. */
  async *lines(): AsyncGenerator<Line> {
    const block = Buffer.alloc(BLOCK_BYTES);
    const width = this.encoding === 'utf-8' ? 1 : 2;
    let [position, offset, number, previous] = [0, 0, 1, 0];
    for (;;) {
      const { bytesRead } = await this.handle.read(block, 0, BLOCK_BYTES, position);
      if (bytesRead === 0) break;
      if (this.encoding === 'utf-16be') block.swap16();
      for (let index = 0; index + width <= bytesRead; index += width) {
        const unit = width === 1 ? (block[index] ?? 0) : block.readUInt16LE(index);
        if (unit === LF || unit === CR) {
          const end = position + index;
          if (end > offset) yield { number, offset, bytes: end - offset };
          if (unit === CR || previous !== CR) number++;
          offset = end + width;
        }
        previous = unit;
      }
      position += bytesRead;
    }
    if (position > offset) yield { number, offset, bytes: position - offset };
  }

  text({ offset, bytes }: Line): string | Skip {
    if (bytes > MAX_ENTRY_SIZE) return new Skip('larger than 1 MiB');
    if (offset < this.held.from || offset + bytes > this.held.to) this.hold(offset, bytes);
    const start = offset - this.held.from;
    try {
      return this.decoder.decode(this.buffer.subarray(start, start + bytes));
    } catch {
      return new Skip('neither UTF-8 nor UTF-16', 'save the file as UTF-8');
    }
  }

  /** Synchronous, since a trip through the thread pool for each line would cost more than the read. */
  private hold(from: number, bytes: number): void {
    const movingForward = from >= this.held.from && from < this.held.to + READ_AHEAD_BYTES;
    const wanted = movingForward ? Math.max(bytes, READ_AHEAD_BYTES) : bytes;
    this.held = { from, to: from + readSync(this.handle.fd, this.buffer, 0, wanted, from) };
    if (this.held.to < from + bytes)
      throw new InputError('The file shrank while it was being read.');
  }
}
