export const MAX_OUTPUT_BYTES = 8 * 1024 * 1024;
const ROOM_FOR_NOTE = 100;

// In order: colours and cursor moves, titles and links, other escapes, and NUL.
// eslint-disable-next-line no-control-regex -- Control characters are what it looks for.
const TERMINAL_CODES = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*\x07?|[ -/]*[0-~])?|\0/g;

/** Collects output in a fixed amount of memory. Once it is full, its second half is a ring. */
export class BoundedOutput {
  private readonly buffer: Buffer;
  private readonly half: number;
  private position = 0;
  private total = 0;

  constructor(limit = MAX_OUTPUT_BYTES) {
    this.buffer = Buffer.allocUnsafe(limit);
    this.half = Math.floor(limit / 2);
  }

  add(text: string): void {
    const bytes = Buffer.from(text);
    this.total += bytes.length;
    for (let done = 0; done < bytes.length;) {
      if (this.position === this.buffer.length) this.position = this.half;
      const copied = bytes.copy(this.buffer, this.position, done);
      this.position += copied;
      done += copied;
    }
  }

  text(): string {
    const { buffer, half, position, total } = this;
    if (total <= buffer.length) return plain(buffer.subarray(0, total));

    const head = buffer.subarray(0, characterStart(buffer, half - ROOM_FOR_NOTE));
    const ring = Buffer.concat([buffer.subarray(position), buffer.subarray(half, position)]);
    const tail = ring.subarray(characterStart(ring, 0));
    const leftOut = total - head.length - tail.length;
    return `${plain(head)}\n[${leftOut} bytes of output left out]\n${plain(tail)}`;
  }
}

function plain(bytes: Buffer): string {
  return bytes.toString().replace(TERMINAL_CODES, '');
}

/** The first offset from `offset` on that is not in the middle of a UTF-8 character. */
function characterStart(bytes: Buffer, offset: number): number {
  while (((bytes[offset] ?? 0) & 0xc0) === 0x80) offset++;
  return offset;
}
