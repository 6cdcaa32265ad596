import type { CommandResult } from '../sandbox';
import type { AgentProgram } from './program';

const LONGEST = 1000;

/**
 * Why a program ended, from its output: JSON lines, with whatever it wrote to standard error among
 * them. The exit code is only quoted, since either program can fail with 0.
 */
export function complaintOf(
  program: Pick<AgentProgram, 'failureIn'>,
  { output, exitCode }: Pick<CommandResult, 'output' | 'exitCode'>,
): string {
  const failures: string[] = [];
  const plain: string[] = [];
  for (const line of output.split('\n').map((each) => each.trim())) {
    // An event that was cut short says nothing, and may hold the text of a file.
    if (line.startsWith('{')) failures.push(program.failureIn(parsed(line)) ?? '');
    else if (line) plain.push(line);
  }
  const said = failures.findLast(Boolean) ?? plain.slice(-5).join(' ');
  const how = exitCode === null ? 'It was killed' : `It ended with code ${exitCode}`;
  return said ? `${how}: ${said.slice(0, LONGEST).toWellFormed()}` : `${how}, and gave no reason.`;
}

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
