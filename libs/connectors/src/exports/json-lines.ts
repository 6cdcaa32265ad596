import { open } from 'node:fs/promises';
import type { Encoding } from './encoding';
import { readJsonLine } from './json-line';
import { LineFile, type Line } from './line-file';
import { Skip, type Entry, type ReadContext, type Source } from './source';
import { Spellings } from './spellings';

/** The share of the progress bar that the first reading takes. */
const INDEXING = 0.15;

const AT_NAME = /(?<![\p{L}\p{N}])@([\p{L}\p{N}_.@-]*[\p{L}\p{N}_])/gu;

/** Where one channel's lines are, in 32 bytes each and out of the garbage collector's way. */
class ChannelIndex {
  private cells = new Float64Array(4);
  private rows = 0;

  add({ number, offset, bytes }: Line, time: number): void {
    if (4 * this.rows === this.cells.length) {
      const grown = new Float64Array(2 * this.cells.length);
      grown.set(this.cells);
      this.cells = grown;
    }
    this.cells.set([time, number, offset, bytes], 4 * this.rows++);
  }

  /** Lines with the same time keep the file's order. */
  *byTime(): Generator<Line> {
    const cell = (row: number, column: number) => this.cells[4 * row + column] ?? 0;
    const rows = new Uint32Array(this.rows).map((_, row) => row);
    for (const row of rows.sort((a, b) => cell(a, 0) - cell(b, 0) || a - b)) {
      yield { number: cell(row, 1), offset: cell(row, 2), bytes: cell(row, 3) };
    }
  }
}

/** The file may be in any order: a first reading notes where each line is, and a second sorts. */
export function openJsonLines(
  file: { path: string; size: number; encoding: Encoding },
  context: ReadContext,
): Source {
  async function* entries(): AsyncGenerator<Entry> {
    const handle = await open(file.path);
    try {
      yield* readSorted(new LineFile(handle, file.encoding), file.size, context);
    } finally {
      await handle.close();
    }
  }
  return { format: 'jsonl', entries };
}

async function* readSorted(
  file: LineFile,
  size: number,
  context: ReadContext,
): AsyncGenerator<Entry> {
  const read = (line: Line): Entry | undefined => {
    const text = file.text(line);
    const where = `line ${line.number}`;
    if (text instanceof Skip) return { where, content: text };
    return text.trim() ? { where, content: readJsonLine(text.trim(), context) } : undefined;
  };

  const channels = new Map<string, ChannelIndex>();
  const peopleByName = new Map<string, string>();
  const bots = new Set<string>();
  const channelNames = new Spellings('channel', context);
  const authorNames = new Spellings('author', context);
  for await (const line of file.lines()) {
    context.progress((INDEXING * line.offset) / size);
    const entry = read(line);
    if (!entry) continue;
    if (entry.content instanceof Skip) {
      yield entry;
      continue;
    }
    const { channel, author, bot, time } = entry.content;
    channelNames.check(channel, line.number);
    authorNames.check(author, line.number);
    if (!channels.has(channel)) channels.set(channel, new ChannelIndex());
    channels.get(channel)?.add(line, time);
    if (bot) bots.add(author);
    else peopleByName.set(author.toLowerCase(), author);
  }

  let done = 0;
  for (const index of channels.values()) {
    for (const line of index.byTime()) {
      context.progress(INDEXING + ((1 - INDEXING) * (done += line.bytes)) / size);
      const entry = read(line);
      if (!entry) continue;
      const message = entry.content;
      if (!(message instanceof Skip)) {
        const all = new Set([...message.mentions, ...namedIn(message.text, peopleByName)]);
        message.mentions = [...all].filter((person) => !bots.has(person));
      }
      yield entry;
    }
  }
}

function namedIn(text: string, peopleByName: Map<string, string>): string[] {
  if (!text.includes('@')) return [];
  return [...text.matchAll(AT_NAME)].flatMap(
    ([, name = '']) => peopleByName.get(name.toLowerCase()) ?? [],
  );
}
