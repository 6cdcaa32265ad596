import type { CommandResult } from '@rookery/connectors/sandbox';
import { z } from 'zod';
import { argument, defineTool } from './tool';

export const shellTool = defineTool({
  name: 'shell',
  description: [
    'Run a bash command, and get its standard output and error together.',
    'Each call starts in the root of the repository; `cd` and variables do not carry over.',
    'There is no terminal and no input, so avoid editors, prompts and watch modes.',
    'Put scratch files in $TMPDIR, not in the repository. The network is closed, apart from hosts',
    'that the operator has listed. Background processes end with the call, so start a server and',
    'use it in one command. The middle of long output is cut, so filter it.',
    'Prefer read, search and edit to cat, grep and sed.',
  ].join(' '),
  input: z.strictObject({
    command: argument.describe('The command. It may have several lines.'),
    timeout_seconds: z
      .number()
      .positive()
      .optional()
      .describe(
        'When to kill the command and all that it started. The default is the longest allowed, ' +
          'so set this for anything that might hang.',
      ),
  }),

  async run({ command, timeout_seconds = Infinity }, { session, readOnly, signal, ...context }) {
    const timeoutMs = Math.min(timeout_seconds * 1000, context.timeoutMs);
    const result = await session.run(command, { timeoutMs, readOnly, signal });
    const parts = [result.output.trimEnd(), describeFailure(result, timeoutMs)];
    return {
      output: parts.filter(Boolean).join('\n') || '[No output]',
      isError: result.exitCode !== 0,
      mayHaveWritten: !readOnly,
    };
  },
});

function describeFailure({ exitCode, timedOut }: CommandResult, timeoutMs: number): string {
  if (timedOut) return `[Timed out after ${timeoutMs / 1000} seconds, and was killed]`;
  if (exitCode === null) return '[Killed by a signal]';
  return exitCode === 0 ? '' : `[Exit code ${exitCode}]`;
}
