import { ConnectorError, isConnectorError } from '../errors';
import {
  type CommitDetails,
  commitTree,
  editTree,
  type Edits,
  indexEntry,
  setEntries,
  withOwnIndex,
} from './edits';
import { Folder } from './folder';
import type { Git } from './git';
import { type Difference, differences, NO_FILE } from './objects';
import { type Snapshot, treeOf } from './snapshots';

const UNDER_WAY = ['MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD'];

export interface Change extends CommitDetails {
  branch: string;
  base: string;
  snapshot: Snapshot;
  /** Paths that are the caller's to write. They are taken from `files`, never from the snapshot. */
  isSetAside(path: string): boolean;
  files: Edits['files'];
}

/**
 * One commit on its way into a checkout: first the files, then the branch, as git itself does.
 * Each step can be repeated, so a crash at any point is mended by starting again.
 */
export class Landing {
  static async prepare(
    git: Git,
    folder: Folder,
    head: { commit: string; branch?: string },
    change: Change,
  ): Promise<Landing> {
    const { branch, base, snapshot, isSetAside, files } = change;
    if (head.branch !== branch) throw refusal(`The checkout is no longer on ${branch}.`);
    for (const name of UNDER_WAY)
      if (await new Folder(git.gitDir).has(name))
        throw refusal('The checkout is in the middle of a merge.');
    const since = await differences(git, base, head.commit);
    if (!since.every(({ path }) => isSetAside(path)))
      throw refusal(`${branch} has gained commits that the checks did not run with.`);

    const whole = await treeOf(git, base, snapshot);
    const code = await editTree(git, head.commit, whole, { undo: isSetAside });
    const tree = await editTree(git, head.commit, code, { files });
    const commit = await commitTree(git, tree, head.commit, change);
    return new Landing(git, folder, change, { parent: head.commit, code }, commit);
  }

  private constructor(
    private readonly git: Git,
    private readonly folder: Folder,
    private readonly change: Change,
    private readonly trees: { parent: string; code: string },
    readonly commit: string,
  ) {}

  /** Refuses, having changed no file, if that would write over anything that git does not hold. */
  bringFiles(): Promise<void> {
    return whenUnlocked(async () => {
      const { parent, code } = this.trees;
      const changed = await differences(this.git, parent, code);
      const inPlace = await this.#alreadyInPlace(changed);
      await this.#requireRoom(changed.filter((each) => !inPlace.includes(each)));
      await setEntries(this.git, entriesOf(inPlace));
      await this.git.attempt(['update-index', '-q', '--refresh']);
      await this.git.run(['read-tree', '-m', '-u', parent, code]).catch((error: unknown) => {
        const said = isConnectorError(error, 'permanent') ? error.message : '';
        const path = /'(.+?)' (?:not uptodate|would be)/.exec(said)?.[1];
        throw path ? edited(path) : error;
      });
    });
  }

  /** For after the files that were set aside have been written. */
  moveBranch(): Promise<void> {
    return whenUnlocked(async () => {
      const { parent, code } = this.trees;
      await setEntries(this.git, entriesOf(await differences(this.git, code, this.commit)));
      const reason = `commit: ${this.change.message.split('\n', 1)[0]}`;
      const ref = `refs/heads/${this.change.branch}`;
      await this.git.run(['update-ref', '-m', reason, ref, this.commit, parent]);
    });
  }

  /** The files that an earlier attempt wrote before it was killed. Git would take them for edits. */
  #alreadyInPlace(changed: Difference[]): Promise<Difference[]> {
    const written = changed.filter(({ after }) => after.mode !== NO_FILE);
    return withOwnIndex(this.git, this.folder.root, async (git) => {
      await setEntries(git, entriesOf(written));
      await git.attempt(['update-index', '-q', '--refresh']);
      const differing = new Set((await git.text(['diff-files', '-z', '--name-only'])).split('\0'));
      return written.filter(({ path }) => !differing.has(path));
    });
  }

  /** Git would write over an ignored file, such as `.env`, without a word. */
  async #requireRoom(changed: Difference[]): Promise<void> {
    for (const { path, before } of changed) {
      const occupant = before.mode === NO_FILE && (await this.folder.occupantOf(path));
      const args = ['--literal-pathspecs', 'ls-files', '--others', '--'];
      if (occupant && (await this.git.text([...args, occupant]))) throw edited(occupant);
    }
  }
}

function entriesOf(changed: Difference[]): string {
  return changed.map(({ path, after }) => indexEntry(path, after)).join('');
}

function refusal(message: string): ConnectorError {
  return new ConnectorError('permanent', message, { code: 'checkout-changed' });
}

function edited(path: string): ConnectorError {
  return refusal(`The task changes ${path}, which has changes of your own. They were left alone.`);
}

/** The owner's editor runs git too. */
async function whenUnlocked(work: () => Promise<void>): Promise<void> {
  await work().catch((error: unknown) => {
    const isLocked = isConnectorError(error, 'permanent') && error.message.includes('.lock');
    throw isLocked && !error.details.code ? new ConnectorError('retry', error.message) : error;
  });
}
