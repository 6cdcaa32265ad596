import { randomUUID } from 'node:crypto';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Git } from './git';
import { type Difference, NO_FILE, parseDifferences, type Version } from './objects';

/** File names need not be UTF-8. In this encoding any bytes survive the trip through a string. */
const BYTES = 'latin1';

export interface Rebase {
  base: string;
  tree: string;
  onto: string;
  /** Names our side in conflict markers, and ends the name of a file that is set aside. */
  label: string;
}

/**
 * Repeats on `onto` what `tree` changed in `base`. Neither side's work is dropped: clashing lines
 * get conflict markers, and where that cannot be, ours is set aside under another name.
 */
export async function rebaseTree(
  { gitDir }: Git,
  { base, tree, onto, label }: Rebase,
): Promise<{ tree: string; conflicts: string[] }> {
  const indexFile = join(gitDir, `index.${randomUUID()}`);
  const git = new Git(gitDir, { indexFile });
  const changesTo = async (to: string): Promise<Difference[]> =>
    parseDifferences(
      (await git.run(['diff-tree', '-r', '-z', '--no-renames', base, to])).toString(BYTES),
    );
  const theirs = new Map((await changesTo(onto)).map(({ path, after }) => [path, after]));
  const entries: string[] = [];
  const conflicts: string[] = [];
  const put = (path: string, { mode, id }: Version) => entries.push(`${mode} ${id}\t${path}\0`);

  for (const { path, before, after: ours } of await changesTo(tree)) {
    const other = theirs.get(path);
    if (!other || (other.id === ours.id && other.mode === ours.mode)) {
      put(path, ours);
      continue;
    }
    const merged = await mergeFile(git, label, { ours, before, other });
    if (merged) put(path, merged.version);
    else if (ours.mode !== NO_FILE) put(`${path}.${label}`, ours);
    if (!merged?.isClean) conflicts.push(Buffer.from(path, BYTES).toString());
  }

  try {
    await git.run(['read-tree', onto]);
    const input = Buffer.from(entries.join(''), BYTES);
    await git.run(['update-index', '-z', '--index-info'], { input });
    return { tree: await git.text(['write-tree']), conflicts };
  } finally {
    await rm(indexFile, { force: true });
  }
}

/** Undefined unless both sides are text files. */
async function mergeFile(
  git: Git,
  label: string,
  { ours, before, other }: Record<'ours' | 'before' | 'other', Version>,
): Promise<{ version: Version; isClean: boolean } | undefined> {
  const isFile = ({ mode }: Version): boolean => mode.startsWith('100');
  if (!isFile(ours) || !isFile(other)) return undefined;
  const folder = await mkdtemp(join(git.gitDir, 'merge-'));
  try {
    const files: string[] = [];
    for (const version of [ours, before, other]) {
      const content = isFile(version) ? await git.run(['cat-file', 'blob', version.id]) : '';
      if (content.includes('\0')) return undefined;
      const file = join(folder, String(files.length));
      await writeFile(file, content);
      files.push(file);
    }
    const labels = [label, 'before', 'their-change'].flatMap((name) => ['-L', name]);
    const { ending } = await git.attempt(['merge-file', ...labels, ...files]);
    const input = await readFile(join(folder, '0'));
    // It fails both when it has marked conflicts and when it could not merge at all.
    if (ending !== 'succeeded' && !input.includes(`<<<<<<< ${label}`)) return undefined;
    const id = await git.text(['hash-object', '-w', '--stdin'], { input });
    const mode = ours.mode === before.mode ? other.mode : ours.mode;
    return { version: { mode, id }, isClean: ending === 'succeeded' };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
