import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Git } from './git';
import { NO_FILE, parseDifferences, type Version } from './objects';

export interface Edits {
  /** Which paths go back to what the base commit has. */
  undo?: (path: string) => boolean;
  /** Applied after `undo`. Null deletes. */
  files?: Record<string, Uint8Array | null>;
}

export interface CommitDetails {
  message: string;
  author: { name: string; email: string };
  /** Milliseconds since the epoch. */
  at: number;
}

/** Returns the new tree. */
export async function editTree(
  git: Git,
  base: string,
  tree: string,
  { undo, files = {} }: Edits,
): Promise<string> {
  // In this encoding a name that is not UTF-8 survives the trip through a string.
  const diff = undo && (await git.run(['diff-tree', '-r', '-z', '--no-renames', base, tree]));
  const entries = parseDifferences(diff?.toString('latin1') ?? '')
    .filter(({ path }) => undo?.(path))
    .map(({ path, before }) => Buffer.from(indexEntry(path, before), 'latin1'));
  for (const [path, input] of Object.entries(files)) {
    const hash = ['hash-object', '-w', '--stdin', `--path=${path}`];
    const version = input
      ? { mode: '100644', id: await git.text(hash, { input: Buffer.from(input) }) }
      : { mode: NO_FILE, id: '0'.repeat(40) };
    entries.push(Buffer.from(indexEntry(path, version)));
  }
  return withOwnIndex(git, undefined, async (own) => {
    await own.run(['read-tree', tree]);
    await setEntries(own, Buffer.concat(entries));
    return own.text(['write-tree']);
  });
}

export function indexEntry(path: string, { mode, id }: Version): string {
  return `${mode} ${id}\t${path}\0`;
}

export async function setEntries(git: Git, input: Buffer | string): Promise<void> {
  if (input.length > 0) await git.run(['update-index', '-z', '--index-info'], { input });
}

/** The index starts empty, and nobody else sees it. */
export async function withOwnIndex<T>(
  { gitDir }: Git,
  workTree: string | undefined,
  use: (git: Git) => Promise<T>,
): Promise<T> {
  const indexFile = join(gitDir, `index.${randomUUID()}`);
  try {
    return await use(new Git(gitDir, { workTree, indexFile }));
  } finally {
    await rm(indexFile, { force: true });
  }
}

export function commitTree(
  git: Git,
  tree: string,
  parent: string,
  details: CommitDetails,
): Promise<string> {
  return git.text(['commit-tree', tree, '-p', parent], {
    input: `${details.message.replaceAll('\0', '').trimEnd()}\n`,
    environment: { ...identity('AUTHOR', details), ...identity('COMMITTER', details) },
  });
}

function identity(role: string, { author, at }: CommitDetails): Record<string, string> {
  return {
    [`GIT_${role}_NAME`]: author.name.replaceAll('\0', ''),
    [`GIT_${role}_EMAIL`]: author.email.replaceAll('\0', ''),
    [`GIT_${role}_DATE`]: `@${Math.floor(at / 1000)} +0000`,
  };
}
