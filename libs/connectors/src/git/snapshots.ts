import { ConnectorError } from '../errors';
import { withOwnIndex } from './edits';
import { type Git, localFailure } from './git';
import { blobSizes, differences } from './objects';

const MB = 2 ** 20;
const MAX_PATCH_BYTES = 20 * MB;
const FILES_NAMED = 5;

/** A workspace's files in a form that any machine can rebuild from the base commit. */
export interface Snapshot {
  tree: string;
  /** A binary diff from the base commit. Empty when nothing changed. */
  patch: Buffer;
}

export async function snapshotOf(git: Git, base: string, tree: string): Promise<Snapshot> {
  const args = ['diff-tree', '-r', '--patch', '--binary', '--full-index', '--no-renames'];
  const outcome = await git.attempt([...args, base, tree], { maxOutputBytes: MAX_PATCH_BYTES });
  if (outcome.ending === 'overflowed') throw await tooLarge(git, base, tree);
  if (outcome.ending !== 'succeeded') throw localFailure(args, outcome);
  return { tree, patch: outcome.stdout };
}

/** Rebuilds a snapshot's objects, touching no file of the workspace, and returns its tree. */
export function treeOf(repository: Git, base: string, snapshot: Snapshot): Promise<string> {
  return withOwnIndex(repository, undefined, async (git) => {
    await git.run(['read-tree', base]);
    if (snapshot.patch.length > 0) {
      await git.run(['apply', '--cached', '--whitespace=nowarn'], { input: snapshot.patch });
    }
    const tree = await git.text(['write-tree']);
    if (tree === snapshot.tree) return tree;
    const message = `The snapshot should give tree ${snapshot.tree}, but gives ${tree}.`;
    throw new ConnectorError('permanent', message, { code: 'corrupt-snapshot' });
  });
}

async function tooLarge(git: Git, base: string, tree: string): Promise<ConnectorError> {
  const changed = await differences(git, base, tree);
  const sizes = await blobSizes(git, changed);
  const biggest = changed
    .map(({ path, before, after }) => ({
      path,
      size: Math.max(sizes.get(before.id) ?? 0, sizes.get(after.id) ?? 0),
    }))
    .sort((a, b) => b.size - a.size)
    .slice(0, FILES_NAMED)
    .map(({ path, size }) => `${path} (${(size / MB).toFixed(1)} MB)`);
  const message = `The change is over ${MAX_PATCH_BYTES / MB} MB. Its biggest files: ${biggest.join(', ')}.`;
  return new ConnectorError('permanent', message, { code: 'patch-too-large' });
}
