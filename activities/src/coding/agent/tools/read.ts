import { z } from 'zod';
import { argument, defineTool, ToolFailure } from './tool';
import { readFile } from './workspace';

const DEFAULT_LINES = 500;
const MAX_LINE_LENGTH = 2000;

export const readTool = defineTool({
  name: 'read',
  description: [
    'Read a text file. Each line comes after its number and a tab, which are not part of the file.',
    `You get ${DEFAULT_LINES} lines unless you set a limit, and a note if there are more.`,
    `Lines are cut at ${MAX_LINE_LENGTH} characters. To find your place in a long file, search first.`,
  ].join(' '),
  input: z.strictObject({
    path: argument.describe('Relative to the root of the repository.'),
    offset: z.int().min(1).optional().describe('The first line to show, counted from 1.'),
    limit: z.int().min(1).optional().describe('How many lines to show.'),
  }),

  async run({ path, offset = 1, limit = DEFAULT_LINES }, context) {
    const bytes = await readFile(path, context);
    if (bytes.includes(0)) throw new ToolFailure(`${path} is binary. Inspect it with shell.`);

    // The decoder drops a byte order mark.
    const lines = new TextDecoder().decode(bytes).split(/\r?\n/);
    if (lines.at(-1) === '') lines.pop();
    if (offset > Math.max(lines.length, 1)) {
      throw new ToolFailure(`${path} ends at line ${lines.length}.`);
    }

    const shown = lines
      .slice(offset - 1, offset - 1 + limit)
      .map((line, index) => `${offset + index}\t${shorten(line)}`);
    const next = offset + shown.length;
    if (next <= lines.length) {
      shown.push(`[The file has ${lines.length} lines. Continue with offset ${next}.]`);
    }
    return { output: shown.join('\n') || '[Empty file]', isError: false, mayHaveWritten: false };
  },
});

function shorten(line: string): string {
  if (line.length <= MAX_LINE_LENGTH) return line;
  return `${line.slice(0, MAX_LINE_LENGTH).toWellFormed()} [line cut]`;
}
