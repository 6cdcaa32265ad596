import type { FileChange } from '@rookery/schemas';
import type { Git } from './git';
import { blobSizes, differences, NO_FILE, readBlobs, type Difference } from './objects';

const MAX_TEXT_BYTES = 256 * 1024;

type Lines = Pick<FileChange, 'binary' | 'added' | 'removed'>;

export async function changesBetween(git: Git, from: string, to: string): Promise<FileChange[]> {
  const changed = await differences(git, from, to);
  const patch = await git.run(['diff-tree', '-r', '--unified=0', '--no-renames', from, to]);
  const lines = linesByFile(patch.toString());
  const small = [...(await blobSizes(git, changed))].filter(([, size]) => size <= MAX_TEXT_BYTES);
  const blobs = await readBlobs(git, [...new Map(small).keys()]);

  return changed.map((difference, index) => {
    const { path, before, after } = difference;
    const { binary, added, removed } = lines[index] ?? noLines();
    const status = statusOf(difference);
    const mode = status === 'deleted' ? before.mode : after.mode;
    const text = (id: string) => (binary ? undefined : blobs.get(id)?.toString());
    const texts = { before: text(before.id), after: text(after.id) };
    return { path, status, binary, mode, added, removed, ...texts };
  });
}

function statusOf({ before, after }: Difference): FileChange['status'] {
  if (before.mode === NO_FILE) return 'added';
  return after.mode === NO_FILE ? 'deleted' : 'modified';
}

const noLines = (): Lines => ({ binary: false, added: [], removed: [] });

/** In the patch's order, which spares us from unquoting the names in its headers. */
function linesByFile(patch: string): Lines[] {
  // A file that becomes a symlink has two sections under the same header.
  const files = new Map<string, Lines>();
  let file = noLines();
  let inHunk = false;
  for (const line of patch.split('\n')) {
    if (line.startsWith('diff --git ')) {
      file = files.get(line) ?? noLines();
      files.set(line, file);
      inHunk = false;
    } else if (line.startsWith('@@')) inHunk = true;
    else if (line.startsWith('Binary files ')) file.binary = true;
    else if (inHunk && line.startsWith('+')) file.added.push(line.slice(1));
    else if (inHunk && line.startsWith('-')) file.removed.push(line.slice(1));
  }
  return [...files.values()];
}
