import type { Finding, Fingerprint, ItemFacts } from '@rookery/schemas';

/** Shorter lines, such as `});`, are in too many places to tell one from another. */
const SHORTEST_LINE = 8;
const LONGEST_LINE = 300;
const MOST_LINES = 10;
const FILLER = new Set(
  'a an and are as at be by for from in is it of on or the to with'.split(' '),
);

type Known = Pick<ItemFacts, 'title' | 'category' | 'files' | 'fingerprint'>;

/** The list in a model's answer, which may have prose or a code fence around it. */
export function listIn(answer: string): unknown[] | undefined {
  const start = answer.search(/\[\s*[{\]]/);
  const fenced = /^```(?:json)?[ \t]*\r?\n(\[[^]*?)^```/m.exec(answer)?.[1];
  for (const text of [fenced, answer.slice(start, answer.lastIndexOf(']') + 1)]) {
    try {
      const value: unknown = JSON.parse(text ?? '');
      if (Array.isArray(value)) return value;
    } catch {
      // The next reading may do.
    }
  }
  return undefined;
}

/** Undefined unless the finding's first file holds its quote. A part of a line stands for the line. */
export function fingerprintOf(
  { files: [file], quote }: Finding,
  source: string,
): Fingerprint | undefined {
  const inSource = squeezedLines(source);
  const quoted = squeezedLines(quote ?? '').slice(0, MOST_LINES);
  const holders = quoted.map((part) =>
    inSource.includes(part) ? [part] : inSource.filter((line) => line.includes(part)),
  );
  if (!file || holders.some(({ length }) => length === 0)) return undefined;
  // A part that several lines hold names none of them.
  const lines = holders
    .flatMap((each) => (new Set(each).size === 1 ? each.slice(0, 1) : []))
    .filter((line) => line.length >= SHORTEST_LINE);
  return { file, lines: lines.map((line) => line.slice(0, LONGEST_LINE)) };
}

/** `stillExists` tells a file that was renamed from one whose code was copied. */
export function isSameFinding(
  found: Known,
  known: Known,
  stillExists: (path: string) => boolean,
): boolean {
  const likeness = overlap(wordsOf(found.title), wordsOf(known.title));
  const [ours, theirs] = [found.fingerprint, known.fingerprint];
  const isSameCode =
    ours &&
    theirs &&
    (ours.file === theirs.file || !stillExists(theirs.file)) &&
    ours.lines.some((line) => theirs.lines.includes(line));
  if (isSameCode && (found.category === known.category || likeness >= 0.3)) return true;
  const areElsewhere =
    found.files.length > 0 &&
    known.files.some(stillExists) &&
    !found.files.some((file) => known.files.includes(file));
  // Two quotes that share no line are two places, unless the titles are all but the same.
  const areApart = ours?.lines.length && theirs?.lines.length;
  return !areElsewhere && likeness >= (areApart ? 0.9 : 0.6);
}

function squeezedLines(text: string): string[] {
  return text
    .split('\n')
    .map((line) => line.replace(/\s+/g, ''))
    .filter(Boolean);
}

function wordsOf(title: string): Set<string> {
  const words =
    title
      .normalize('NFKC')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  const stems = words
    .filter((word) => !FILLER.has(word))
    .map((word) => word.replace(/(?<=.{3})(ing|ed|es|e|s)$/, ''));
  return new Set(stems.length > 0 ? stems : [title]);
}

function overlap(a: Set<string>, b: Set<string>): number {
  const shared = [...a].filter((word) => b.has(word)).length;
  return shared / (a.size + b.size - shared);
}
