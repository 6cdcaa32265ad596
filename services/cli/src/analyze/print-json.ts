import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

const WRITE_SIZE = 1 << 16;

type Lists = Record<string, Iterable<object> | undefined>;

/** Prints one document. Each long list follows `head` with a row to a line, never as one string. */
export async function printJson(head: object, lists: Lists): Promise<void> {
  try {
    await pipeline(Readable.from(pieces(head, lists)), process.stdout, { end: false });
  } catch (error) {
    // A reader such as `head` may stop early.
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  }
}

function* pieces(head: object, lists: Lists): Generator<string> {
  yield JSON.stringify(head, null, 2).slice(0, -'\n}'.length);
  for (const [name, rows] of Object.entries(lists)) {
    if (!rows) continue;
    let text = `,\n  ${JSON.stringify(name)}: [`;
    let separator = '';
    for (const row of rows) {
      text += `${separator}\n    ${JSON.stringify(row)}`;
      separator = ',';
      if (text.length < WRITE_SIZE) continue;
      yield text;
      text = '';
    }
    yield `${text}\n  ]`;
  }
  yield '\n}\n';
}
