import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

const ROWS_PER_WRITE = 1000;

/** Prints one document. Each long list follows `head` with a row to a line, never as one string. */
export async function printJson(
  head: object,
  lists: Record<string, object[] | undefined>,
): Promise<void> {
  try {
    await pipeline(Readable.from(pieces(head, lists)), process.stdout, { end: false });
  } catch (error) {
    // A reader such as `head` may stop early.
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  }
}

function* pieces(head: object, lists: Record<string, object[] | undefined>): Generator<string> {
  yield JSON.stringify(head, null, 2).slice(0, -'\n}'.length);
  for (const [name, rows] of Object.entries(lists)) {
    if (!rows) continue;
    yield `,\n  ${JSON.stringify(name)}: [`;
    for (let start = 0; start < rows.length; start += ROWS_PER_WRITE) {
      const batch = rows.slice(start, start + ROWS_PER_WRITE);
      yield (start > 0 ? ',' : '') + batch.map((row) => `\n    ${JSON.stringify(row)}`).join(',');
    }
    yield '\n  ]';
  }
  yield '\n}\n';
}
