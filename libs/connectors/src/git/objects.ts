import { posix } from 'node:path';
import { type Git, localFailure } from './git';

export const NO_FILE = '000000';
const LONGEST_HEADER = 100;

export interface Version {
  mode: string;
  id: string;
}

export interface Difference {
  path: string;
  before: Version;
  after: Version;
}

/** Reads the `--raw -z` format of git's diff commands. */
export function parseDifferences(output: string): Difference[] {
  const records = output.matchAll(/:(\d+) (\d+) (\w+) (\w+) \w+\0([^\0]+)\0/g);
  return [...records].map(([, oldMode = '', mode = '', oldId = '', id = '', path = '']) => ({
    path,
    before: { mode: oldMode, id: oldId },
    after: { mode, id },
  }));
}

export async function differences(git: Git, from: string, to: string): Promise<Difference[]> {
  return parseDifferences(await git.text(['diff-tree', '-r', '-z', '--no-renames', from, to]));
}

/** In bytes, by id, for the versions that are files. */
export async function blobSizes(git: Git, changed: Difference[]): Promise<Map<string, number>> {
  const input = changed.map(({ before, after }) => `${before.id}\n${after.id}\n`).join('');
  const listing = await git.text(['cat-file', '--batch-check'], { input });
  const blobs = listing.matchAll(/^(\w+) blob (\d+)$/gm);
  return new Map([...blobs].map(([, id = '', size]) => [id, Number(size)]));
}

export async function readBlobs(git: Git, ids: string[]): Promise<Map<string, Buffer>> {
  const input = ids.map((id) => `${id}\n`).join('');
  let rest = await git.run(['cat-file', '--batch'], { input });
  const blobs = new Map<string, Buffer>();
  for (const id of ids) {
    const first = firstBlob(rest);
    if (!first) break;
    blobs.set(id, first.content);
    rest = first.rest;
  }
  return blobs;
}

/** Git resolves symlinks within the commit, so the disk is never consulted. */
export async function readPath(
  git: Git,
  commit: string,
  path: string,
): Promise<string | undefined> {
  return (await readBytes(git, commit, path))?.toString();
}

/** A file that is over `maxBytes` may be cut short, but never to within it. */
export async function readBytes(
  git: Git,
  tree: string,
  path: string,
  maxBytes?: number,
): Promise<Buffer | undefined> {
  const normal = posix.normalize(path);
  if (/^(\/|\.\.?(\/|$))|[\0\n]/.test(normal)) return undefined;
  const args = ['cat-file', '--batch', '--follow-symlinks'];
  const outcome = await git.attempt(args, {
    input: `${tree}:${normal}\n`,
    maxOutputBytes: maxBytes && maxBytes + LONGEST_HEADER,
  });
  const wasCut = maxBytes && outcome.ending === 'overflowed';
  if (outcome.ending !== 'succeeded' && !wasCut) throw localFailure(args, outcome);
  return firstBlob(outcome.stdout)?.content;
}

function firstBlob(batch: Buffer): { content: Buffer; rest: Buffer } | undefined {
  const start = batch.indexOf('\n') + 1;
  const size = /^\w+ blob (\d+)\n$/.exec(batch.toString('latin1', 0, start))?.[1];
  if (!size) return undefined;
  const end = start + Number(size);
  return { content: batch.subarray(start, end), rest: batch.subarray(end + 1) };
}
