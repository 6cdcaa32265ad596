import { ToolFailure } from './tool';

// Files are handled as latin1, one character for each byte, so that every byte outside the
// change survives whatever the real encoding is.

const BOM = asBytes('\uFEFF');
const MATCHES_TO_NAME = 10;

/** LF and CRLF match each other, and the new text takes the ending of the line it lands on. */
export function replaceOnce(
  file: Buffer,
  oldText: string,
  newText: string,
): { bytes: Buffer; line: number } {
  const original = file.toString('latin1');
  const text = withLf(original);
  const wanted = withLf(asBytes(oldText));

  const [found, ...others] = positionsOf(wanted, text);
  if (found === undefined) throw new ToolFailure(`old_text was not found. ${hint(text, oldText)}`);
  if (others.length > 0) {
    const lines = new Set([found, ...others].map((position) => lineAt(text, position)));
    throw new ToolFailure(
      `old_text occurs more than once, at line ${[...lines].join(', ')}. ` +
        'Add neighbouring lines to make it unique.',
    );
  }

  const start = advance(original, 0, found);
  const end = advance(original, start, wanted.length);
  const replacement = withLf(asBytes(newText)).replaceAll('\n', lineEndingAt(original, start));
  return {
    bytes: Buffer.from(original.slice(0, start) + replacement + original.slice(end), 'latin1'),
    line: lineAt(text, found),
  };
}

/** The new text, with the byte order mark and CRLF line endings of the file, if it has them. */
export function replaceWhole(file: Buffer, newText: string): Buffer {
  const original = file.toString('latin1');
  let text = asBytes(newText);
  if (lineEndingAt(original, 0) === '\r\n') text = text.replace(/\r?\n/g, '\r\n');
  if (original.startsWith(BOM) && !text.startsWith(BOM)) text = BOM + text;
  return Buffer.from(text, 'latin1');
}

function hint(text: string, oldText: string): string {
  if (oldText.includes('\uFFFD')) {
    return 'It holds \uFFFD, which stands for bytes that are not UTF-8. Match the text beside them.';
  }
  const firstLine = asBytes(oldText.trim().split('\n', 1)[0]?.trim() ?? '');
  const position = firstLine ? text.indexOf(firstLine) : -1;
  return position < 0
    ? 'Read the file again, and copy the text exactly, without line numbers.'
    : `Its first line is at line ${lineAt(text, position)}: compare the whitespace and what follows.`;
}

/** Overlapping matches count, since they leave just as much doubt. */
function positionsOf(wanted: string, text: string): number[] {
  const positions: number[] = [];
  let position = text.indexOf(wanted);
  while (position >= 0 && positions.length < MATCHES_TO_NAME) {
    positions.push(position);
    position = text.indexOf(wanted, position + 1);
  }
  return positions;
}

/** Moves on by `count` characters, of which a CRLF is one. */
function advance(text: string, position: number, count: number): number {
  for (let step = 0; step < count; step++) position += text.startsWith('\r\n', position) ? 2 : 1;
  return position;
}

/** A last line with no ending goes by the one before it. */
function lineEndingAt(text: string, position: number): string {
  const next = text.indexOf('\n', position);
  const newline = next >= 0 ? next : text.lastIndexOf('\n');
  return text[newline - 1] === '\r' ? '\r\n' : '\n';
}

function lineAt(text: string, position: number): number {
  return text.slice(0, position).split('\n').length;
}

function withLf(text: string): string {
  return text.replaceAll('\r\n', '\n');
}

function asBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}
