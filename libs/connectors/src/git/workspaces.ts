import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { ConnectorError } from '../errors';
import { deleteBranch } from './deletion';
import { Git, onDisk, requireObjectId, unlessMissing } from './git';
import { createAgentGitDir, createTrustedGitDir } from './git-dirs';
import { Mirrors } from './mirrors';
import { rebaseTree } from './rebase';
import { listBranches, type Branches } from './refs';
import { Network, type Remote } from './remote';
import { removeTree } from './remove-tree';
import { type Revision, revisionAt } from './revision';
import { type Snapshot, snapshotOf, treeOf } from './snapshots';
import { type Drafts, layoutOf, workspaceAt, type Workspace } from './workspace';

export interface WorkspacesOptions {
  /** For ssh remotes only: HOME, SSH_AUTH_SOCK, GIT_SSH_COMMAND. */
  sshEnvironment?: Record<string, string>;
}

/** The workspaces and mirrors under one folder, which several processes may share. */
export class Workspaces {
  readonly #folder: string;
  readonly #network: Network;
  readonly #mirrors: Mirrors;

  constructor(root: string, options: WorkspacesOptions = {}) {
    this.#folder = resolve(root, 'workspaces');
    this.#network = new Network(options.sshEnvironment);
    this.#mirrors = new Mirrors(resolve(root, 'mirrors'), this.#network);
  }

  branches(remote: Remote): Promise<Branches> {
    return listBranches(this.#network, remote);
  }

  /** Replaces any workspace of that name. Reaches the remote only if the commit is new here. */
  create(
    name: string,
    remote: Remote,
    baseCommit: string,
    snapshot?: Snapshot,
  ): Promise<Workspace> {
    return onDisk(async () => {
      requireObjectId(baseCommit);
      const layout = layoutOf(this.#folderOf(name));
      const mirror = await this.#mirrors.holding(remote, baseCommit);

      await this.remove(name);
      for (const folder of [layout.dir, layout.home, layout.gitDir]) {
        await mkdir(folder, { recursive: true, mode: 0o700 });
      }
      await createTrustedGitDir(layout.gitDir, mirror);
      await createAgentGitDir(layout.dir, mirror, baseCommit);
      const workspace = workspaceAt(layout, baseCommit, this.#network);
      await workspace.restore(snapshot);
      await writeFile(layout.baseFile, baseCommit);
      return workspace;
    });
  }

  /** Reads a commit, with no workspace. */
  revision(remote: Remote, commit: string): Promise<Revision> {
    requireObjectId(commit);
    return onDisk(async () => revisionAt(await this.#mirrors.holding(remote, commit), commit));
  }

  /** Works on snapshots, without the cost of putting files on the disk. */
  withDrafts<T>(
    name: string,
    remote: Remote,
    baseCommit: string,
    use: (drafts: Drafts) => Promise<T>,
  ): Promise<T> {
    requireObjectId(baseCommit);
    return onDisk(async () => {
      const layout = layoutOf(this.#folderOf(name));
      const mirror = await this.#mirrors.holding(remote, baseCommit);
      try {
        await mkdir(layout.gitDir, { recursive: true, mode: 0o700 });
        await createTrustedGitDir(layout.gitDir, mirror);
        return await use(workspaceAt(layout, baseCommit, this.#network));
      } finally {
        await this.remove(name);
      }
    });
  }

  open(name: string): Promise<Workspace | undefined> {
    return onDisk(async () => {
      const layout = layoutOf(this.#folderOf(name));
      const baseCommit = await readFile(layout.baseFile, 'utf8').catch(unlessMissing);
      return baseCommit ? workspaceAt(layout, baseCommit, this.#network) : undefined;
    });
  }

  /**
   * Moves a workspace in which nothing is running to another base commit, with `snapshot`'s changes
   * on top. Ignored files stay. `incoming` is what that did to its files, as a patch.
   */
  rebase(
    old: Workspace,
    remote: Remote,
    { onto, snapshot, label }: { onto: string; snapshot?: Snapshot; label: string },
  ): Promise<{ workspace: Workspace; snapshot: Snapshot; conflicts: string[]; incoming: string }> {
    return onDisk(async () => {
      requireObjectId(onto);
      const layout = layoutOf(dirname(old.dir));
      const [git, base] = [new Git(layout.gitDir), old.baseCommit];
      const mirror = await this.#mirrors.holding(remote, onto);
      const before = await old.snapshot();
      const own = snapshot ? await treeOf(git, base, snapshot) : base;
      const { tree, conflicts } = await rebaseTree(git, { base, tree: own, onto, label });
      const rebased = await snapshotOf(git, onto, tree);
      const incoming = await git.attempt(['diff-tree', '-r', '--patch', before.tree, tree]);

      await rm(layout.baseFile);
      await removeTree(join(layout.dir, '.git'));
      await createAgentGitDir(layout.dir, mirror, onto);
      const workspace = workspaceAt(layout, onto, this.#network);
      await workspace.restore(rebased);
      await writeFile(layout.baseFile, onto);
      return { workspace, snapshot: rebased, conflicts, incoming: incoming.stdout.toString() };
    });
  }

  /** Returns whether the branch is gone. One that is not at `expected` is left alone. */
  deleteBranch(remote: Remote, branch: string, expected: string): Promise<boolean> {
    return onDisk(() => deleteBranch(this.#network, this.#mirrors, remote, { branch, expected }));
  }

  /** Includes workspaces that a crash left unfinished, so that they can be removed. */
  list(): Promise<string[]> {
    return onDisk(async () => {
      const folders = (await readdir(this.#folder).catch(unlessMissing)) ?? [];
      return folders.map(decodeURIComponent).sort();
    });
  }

  remove(name: string): Promise<void> {
    return onDisk(async () => {
      const folder = this.#folderOf(name);
      await rm(layoutOf(folder).baseFile, { force: true });
      await removeTree(folder);
    });
  }

  #folderOf(name: string): string {
    if (/^\.*$/.test(name) || !name.isWellFormed()) {
      throw new ConnectorError('permanent', `A workspace cannot be named "${name}".`);
    }
    return join(this.#folder, encodeURIComponent(name));
  }
}
