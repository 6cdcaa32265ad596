import type { CommandResult } from '@rookery/connectors/sandbox';
import { posix } from 'node:path';
import { ToolFailure, type ToolContext } from './tool';

// Files are reached only by commands in the sandbox. If Rookery's own process opened them, a
// symbolic link in the workspace could lead it anywhere.

/** As base64, this much still fits in a command's output. */
const MAX_FILE_BYTES = 5 * 1024 * 1024;

export function quote(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** With a leading `./`, no program takes the path for an option or for standard input. */
export function quotePath(path: string): string {
  return quote(path.startsWith('-') ? `./${path}` : path);
}

/** Runs a command that changes nothing. */
export async function inspect(command: string, context: ToolContext): Promise<CommandResult> {
  const { session, readOnly, timeoutMs, signal } = context;
  const result = await session.run(command, { readOnly, timeoutMs, signal });
  if (result.timedOut) throw new ToolFailure(`Timed out after ${timeoutMs / 1000} seconds.`);
  return result;
}

const MISSING = 40;
const NOT_A_FILE = 41;

/** Up to one byte more than MAX_FILE_BYTES. Undefined if there is no such file. */
export async function readStart(path: string, context: ToolContext): Promise<Buffer | undefined> {
  // Base64 carries the exact bytes, and the brackets part them from any warning by the shell.
  const { exitCode, output } = await inspect(
    `set -o pipefail; file=${quotePath(path)}
    [ -e "$file" ] || exit ${MISSING}
    [ -f "$file" ] || exit ${NOT_A_FILE}
    exec < "$file" && printf '<' && head -c ${MAX_FILE_BYTES + 1} | base64 && printf '>'`,
    context,
  );
  if (exitCode === MISSING) return undefined;
  if (exitCode === NOT_A_FILE) {
    throw new ToolFailure(`${path} is not a regular file. To list a folder, use shell.`);
  }
  if (exitCode !== 0) throw new ToolFailure(`Could not read ${path}: ${output.trim()}`);
  return Buffer.from(output.slice(output.lastIndexOf('<') + 1, output.lastIndexOf('>')), 'base64');
}

export async function readFile(path: string, context: ToolContext): Promise<Buffer> {
  const bytes = await readStart(path, context);
  if (!bytes) throw new ToolFailure(`${path} does not exist.`);
  if (bytes.length > MAX_FILE_BYTES) {
    throw new ToolFailure(`${path} is larger than 5 MB. Work on parts of it with shell.`);
  }
  return bytes;
}

/** Writes in place, which keeps the file's mode and any links to it. */
export async function writeFile(path: string, bytes: Buffer, context: ToolContext): Promise<void> {
  const { session, timeoutMs, signal } = context;
  const { exitCode, output } = await session.run(
    `mkdir -p ${quotePath(posix.dirname(path))} && base64 -d > ${quotePath(path)}`,
    { input: bytes.toString('base64'), timeoutMs, signal },
  );
  if (exitCode !== 0) {
    throw new ToolFailure(`Could not write ${path}: ${output.trim() || 'interrupted'}`, true);
  }
}
