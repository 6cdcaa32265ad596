import { open } from 'node:fs/promises';
import type { Encoding } from './encoding';
import { readJsonLine } from './json-line';
import { LineFile, type Line } from './line-file';
import { Skip, type Entry, type ReadContext, type Source } from './source';

/** The share of the progress bar that the first reading takes. */
const INDEXING = 0.15;

const AT_NAME = /(?<![\p{L}\p{N}])@([\p{L}\p{N}_.@-]*[\p{L}\p{N}_])/gu;

/** Where one channel's lines are. Columns of numbers take far less memory than objects would. */
class ChannelIndex {
  private readonly times: number[] = [];
  private readonly numbers: number[] = [];
  private readonly offsets: number[] = [];
  private readonly sizes: number[] = [];

  add({ number, offset, bytes }: Line, time: number): void {
    this.times.push(time);
    this.numbers.push(number);
    this.offsets.push(offset);
    this.sizes.push(bytes);
  }

  /** Lines with the same time keep the file's order. */
  *byTime(): Generator<Line> {
    const { times, numbers, offsets, sizes } = this;
    for (const row of [...times.keys()].sort((a, b) => (times[a] ?? 0) - (times[b] ?? 0))) {
      yield { number: numbers[row] ?? 0, offset: offsets[row] ?? 0, bytes: sizes[row] ?? 0 };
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
  for await (const line of file.lines()) {
    context.progress((INDEXING * line.offset) / size);
    const entry = read(line);
    if (!entry) continue;
    if (entry.content instanceof Skip) {
      yield entry;
      continue;
    }
    const { channel, author, bot, time } = entry.content;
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
