/** What could move the cursor, retitle the window or reverse the text around it. */
const CONTROL = /(?![\n\t])[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
const WIDEST_CELL = 60;

export function harmless(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(CONTROL, '\uFFFD');
}

/** So that text cannot pass itself off as another row. */
export function oneLine(text: string, widest = Infinity): string {
  const letters = [...harmless(text.replace(/\s+/g, ' ').trim())];
  return letters.length > widest ? `${letters.slice(0, widest - 1).join('')}…` : letters.join('');
}

/** Escapes what `JSON.stringify` leaves raw. A parser reads the same value. */
export function printJson(value: unknown): void {
  const escape = (letter: string): string =>
    `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  console.log(JSON.stringify(value, null, 2).replace(CONTROL, escape));
}

export type Columns<Row> = Record<string, (row: Row) => string | number | null | undefined>;

export function formatTable<Row>(rows: Row[], columns: Columns<Row>): string {
  const lines = [
    Object.keys(columns).map((title) => title.toUpperCase()),
    ...rows.map((row) =>
      Object.values(columns).map((cell) => oneLine(String(cell(row) ?? '-'), WIDEST_CELL)),
    ),
  ];
  const widths = Object.keys(columns).map((_, column) =>
    lines.reduce((widest, cells) => Math.max(widest, cells[column]?.length ?? 0), 0),
  );
  const pad = (cell: string, column: number): string => cell.padEnd(widths[column] ?? 0);
  return lines.map((cells) => cells.map(pad).join('  ').trimEnd()).join('\n');
}

/** In this machine's zone, to the minute. */
export function localTime(instant: string): string {
  return new Date(instant).toLocaleString('sv', { dateStyle: 'short', timeStyle: 'short' });
}

/** Meanwhile, whatever is printed goes to standard error, so that it cannot spoil a JSON document. */
export async function withoutStdout<T>(work: () => Promise<T>): Promise<T> {
  const { write } = process.stdout;
  process.stdout.write = process.stderr.write.bind(process.stderr);
  try {
    return await work();
  } finally {
    process.stdout.write = write;
  }
}
