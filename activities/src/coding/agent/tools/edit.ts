import { isUtf8 } from 'node:buffer';
import { z } from 'zod';
import { replaceOnce, replaceWhole } from './replace';
import { argument, defineTool, ToolFailure, type ToolContext } from './tool';
import { readFile, readStart, writeFile } from './workspace';

export const editTool = defineTool({
  name: 'edit',
  description: [
    'Change or create a file. With old_text, replaces that text, which must occur exactly once:',
    'copy it from the file with its indentation and without line numbers, and add neighbouring',
    'lines until it is unique. Without old_text, writes new_text as the whole file and creates',
    'its folders. Write plain \\n: the file keeps its own line endings and permissions.',
    'To delete or rename a file, use shell.',
  ].join(' '),
  input: z.strictObject({
    path: argument.describe('Relative to the root of the repository.'),
    old_text: z
      .string()
      .min(1, 'Must not be empty. Leave it out to write the whole file')
      .optional()
      .describe('The exact text to replace. Leave it out to write the whole file.'),
    new_text: z.string().describe('What to put in its place, taken literally. May be empty.'),
  }),

  async run({ path, old_text, new_text }, context) {
    if (context.readOnly) {
      throw new ToolFailure('This step is read-only. Describe the change instead of making it.');
    }
    const output =
      old_text === undefined
        ? await write(path, new_text, context)
        : await replace(path, old_text, new_text, context);
    return { output, isError: false, mayHaveWritten: true };
  },
});

async function write(path: string, text: string, context: ToolContext): Promise<string> {
  const before = await readStart(path, context);
  await writeFile(path, before ? replaceWhole(before, text) : Buffer.from(text), context);
  return `${before ? 'Overwrote' : 'Created'} ${path}.`;
}

async function replace(
  path: string,
  oldText: string,
  newText: string,
  context: ToolContext,
): Promise<string> {
  if (oldText === newText) throw new ToolFailure('old_text and new_text are the same.');
  const before = await readFile(path, context);
  const { bytes, line } = replaceOnce(before, oldText, newText);
  await writeFile(path, bytes, context);

  const mixesEncodings = !isUtf8(before) && /\P{ASCII}/u.test(newText);
  const warning = mixesEncodings
    ? ' The file is not UTF-8, but new_text was written as UTF-8.'
    : '';
  return `Edited ${path} at line ${line}.${warning}`;
}
