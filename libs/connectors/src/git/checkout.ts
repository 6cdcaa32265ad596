import { basename, dirname, join, resolve } from 'node:path';
import { ConnectorError } from '../errors';
import { Folder } from './folder';
import { Git } from './git';
import { type Change, Landing } from './landing';
import { type Revision, revisionAt } from './revision';

const MAX_BRANCH_TRIES = 100;

/** A person's own checkout. None of its hooks runs, and nothing that they have written is lost. */
export class Checkout {
  readonly files: Folder;
  /** Git's own folder, where a note is out of everyone's way. */
  readonly notes: Folder;

  static async open(root: string, excludesFile?: string): Promise<Checkout> {
    const found = await new Git(join(root, '.git')).attempt(['rev-parse', '--absolute-git-dir']);
    if (found.ending !== 'succeeded')
      throw new ConnectorError('permanent', `${root} is no longer a git checkout.`);
    const git = new Git(found.stdout.toString().trimEnd(), { workTree: root });
    return new Checkout(root, git, excludesFile);
  }

  private constructor(
    root: string,
    private readonly git: Git,
    private readonly excludesFile: string | undefined,
  ) {
    this.files = new Folder(root);
    this.notes = new Folder(git.gitDir);
  }

  /** There is no `branch` while HEAD is detached. */
  async head(): Promise<{ commit: string; branch?: string }> {
    const [commit = '', ref = ''] = (
      await this.git.text(['rev-parse', 'HEAD', '--symbolic-full-name', 'HEAD'])
    ).split('\n');
    return { commit, branch: /^refs\/heads\/(.+)/.exec(ref)?.[1] };
  }

  revision(commit: string): Revision {
    return revisionAt(this.git, commit);
  }

  async origin(): Promise<string | undefined> {
    const { stdout } = await this.git.attempt(['config', 'remote.origin.url']);
    return stdout.toString().trim() || undefined;
  }

  /** Moves to a branch at HEAD, named so or, if that name has other work, with a number added. */
  async startBranch(wanted: string): Promise<string> {
    const { commit } = await this.head();
    for (let tried = 1; tried <= MAX_BRANCH_TRIES; tried++) {
      const branch = tried === 1 ? wanted : `${wanted}-${tried}`;
      const ref = `refs/heads/${branch}`;
      await this.git.attempt(['update-ref', '-m', 'branch: Created from HEAD', ref, commit, '']);
      const { stdout } = await this.git.attempt(['rev-parse', '--verify', '--quiet', ref]);
      if (stdout.toString().trim() !== commit) continue;
      await this.git.run(['symbolic-ref', '-m', `rookery: moving to ${branch}`, 'HEAD', ref]);
      return branch;
    }
    throw new ConnectorError('permanent', `No branch like ${wanted} can be made.`);
  }

  async holds(branch: string, commit: string): Promise<boolean> {
    const args = ['merge-base', '--is-ancestor', commit, `refs/heads/${branch}`];
    return (await this.git.attempt(args)).ending === 'succeeded';
  }

  /** Whether its owner means the file to be in commits: it is tracked, or else not ignored. */
  async isShared(path: string): Promise<boolean> {
    if (await this.files.isLinked(path)) return false;
    if ((await this.git.attempt(['cat-file', '-e', `HEAD:${path}`])).ending === 'succeeded')
      return true;
    const settings = this.excludesFile ? { 'core.excludesFile': this.excludesFile } : undefined;
    const ignored = await this.git.attempt(['check-ignore', '--no-index', path], { settings });
    return ignored.ending !== 'succeeded';
  }

  /** Ignores these in this clone alone, so that no tracked file changes. */
  async exclude(patterns: string[]): Promise<void> {
    const named = await this.git.text(['rev-parse', '--git-path', 'info/exclude']);
    const file = resolve(this.files.root, named);
    const folder = new Folder(dirname(file));
    const before = (await folder.read(basename(file), Infinity)) ?? Buffer.alloc(0);
    const lines = before.toString().split(/\r?\n/);
    const missing = patterns.filter((pattern) => !lines.includes(pattern));
    if (missing.length === 0) return;
    const added = Buffer.from(`${lines.at(-1) ? '\n' : ''}${missing.join('\n')}\n`);
    await folder.write(basename(file), Buffer.concat([before, added]));
  }

  /** Makes a commit for the branch, and so far changes nothing that its owner can see. */
  async prepare(change: Change): Promise<Landing> {
    return Landing.prepare(this.git, this.files, await this.head(), change);
  }
}
