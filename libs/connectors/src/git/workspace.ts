import { join } from 'node:path';
import type { FileChange } from '@rookery/schemas';
import { changesBetween } from './changes';
import { type CommitDetails, commitTree, type Edits, editTree } from './edits';
import { Git, onDisk } from './git';
import { differences, readPath } from './objects';
import { pushBranch, type PushOutcome } from './refs';
import type { Network, Remote } from './remote';
import { type Revision, revisionAt } from './revision';
import { snapshotOf, treeOf, type Snapshot } from './snapshots';
import { areAllIn } from './witness';
import { WorkTree } from './work-tree';

export interface Workspace {
  /** The files, which are not to be trusted. */
  readonly dir: string;
  /** A scratch folder beside them, empty at first. */
  readonly home: string;
  readonly baseCommit: string;
  /** Fails for good, naming the biggest files, if the patch is over 20 MB. */
  snapshot(): Promise<Snapshot>;
  /** Safe while untrusted processes still run. Undefined if a file changed under it, or it failed. */
  snapshotInUse(): Promise<Snapshot | undefined>;
  /** Makes the files exactly these, or the base's. Ignored files stay. */
  restore(snapshot?: Snapshot): Promise<void>;
  /**
   * For after a set-up command that ran on this snapshot, or on the base. The files it created
   * are never part of a later snapshot, and its edits to tracked files are undone.
   */
  ignoreStrays(snapshot?: Snapshot): Promise<void>;
  /** Makes later snapshots hold these files, even if git ignores them. */
  keep(paths: string[]): Promise<void>;
  /** A snapshot's files, or the base's, as git has them. */
  filesOf(snapshot?: Snapshot): Promise<Omit<Revision, 'firstCommit'>>;
  /** Another snapshot. No file on the disk changes. */
  edit(snapshot: Snapshot | undefined, edits: Edits): Promise<Snapshot>;
  /** From the base commit, unless `since` is given. */
  changes(snapshot: Snapshot, since?: Snapshot): Promise<FileChange[]>;
  /** The files that a snapshot would hold now. */
  listFiles(): Promise<string[]>;
  /** From the base commit. A symlink is followed only within it. */
  readBaseFile(path: string): Promise<string | undefined>;
  /** A child of the base commit. The same inputs give the same id on any machine. */
  commit(snapshot: Snapshot, details: CommitDetails): Promise<string>;
  /**
   * Replaces `expected`, or creates the branch if that is null. Repeating a push gives `pushed`
   * again; `moved` means that the branch is not as expected, and was left alone.
   */
  push(
    remote: Remote,
    commit: string,
    branch: string,
    expected: string | null,
  ): Promise<PushOutcome>;
}

/** What can be done with snapshots alone. */
export type Drafts = Pick<Workspace, 'filesOf' | 'edit' | 'changes' | 'commit' | 'push'>;

export interface Layout {
  dir: string;
  home: string;
  gitDir: string;
  /** Names the base commit. Written last, so a workspace without it was never finished. */
  baseFile: string;
}

export function layoutOf(folder: string): Layout {
  return {
    dir: join(folder, 'files'),
    home: join(folder, 'home'),
    gitDir: join(folder, 'git'),
    baseFile: join(folder, 'base'),
  };
}

export function workspaceAt(layout: Layout, baseCommit: string, network: Network): Workspace {
  const { dir, home, gitDir } = layout;
  const git = new Git(gitDir);
  const files = new WorkTree(dir, gitDir, baseCommit);
  const capture = () => onDisk(() => files.capture());
  // Rebuilding a tree takes three runs of git, and one check asks for the same one several times.
  const rebuilt = new WeakMap<Snapshot, string>();
  const tree = async (snapshot?: Snapshot): Promise<string> => {
    if (!snapshot) return baseCommit;
    const id = rebuilt.get(snapshot) ?? (await onDisk(() => treeOf(git, baseCommit, snapshot)));
    rebuilt.set(snapshot, id);
    return id;
  };

  return {
    dir,
    home,
    baseCommit,
    snapshot: async () => snapshotOf(git, baseCommit, await capture()),
    restore: (snapshot) => onDisk(async () => files.restore(await tree(snapshot))),
    ignoreStrays: (snapshot) => onDisk(async () => files.ignoreAllBut(await tree(snapshot))),
    changes: async (snapshot, since) =>
      changesBetween(git, await tree(since), await tree(snapshot)),
    keep: (paths) => onDisk(() => files.keep(paths)),
    filesOf: async (snapshot) => revisionAt(git, await tree(snapshot)),
    readBaseFile: (path) => readPath(git, baseCommit, path),
    push: (remote, commit, branch, expected) =>
      pushBranch(network, git, remote, { commit, branch, expected }),

    async edit(snapshot, edits) {
      const id = await onDisk(async () => editTree(git, baseCommit, await tree(snapshot), edits));
      const edited = await snapshotOf(git, baseCommit, id);
      rebuilt.set(edited, id);
      return edited;
    },

    async snapshotInUse() {
      try {
        const now = await capture();
        if (!(await areAllIn(dir, await differences(git, baseCommit, now)))) return undefined;
        return await snapshotOf(git, baseCommit, now);
      } catch {
        return undefined; // If the fault lasts, `snapshot` reports it.
      }
    },

    async listFiles() {
      const listing = await git.text(['ls-tree', '-r', '-z', '--name-only', await capture()]);
      return listing.split('\0').filter(Boolean);
    },

    commit: async (snapshot, details) => commitTree(git, await tree(snapshot), baseCommit, details),
  };
}
