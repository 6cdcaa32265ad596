import { randomUUID } from 'node:crypto';
import { link, lstat, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ConnectorError } from '../errors';
import { Git, unlessMissing } from './git';
import { NO_FILE, parseDifferences } from './objects';

const EMPTY_BLOB = 'e69de29bb2d1d6434b8b29ae775ad8c2e48c5391';

/** File names need not be UTF-8. In this encoding any bytes survive the trip through a string. */
const BYTES = 'latin1';

/**
 * Moves files between an untrusted folder and git's trees. It uses plumbing alone, because
 * `git add` and `git status` start another git inside a submodule, under that one's settings.
 */
export class WorkTree {
  readonly #straysFile: string;
  readonly #keptFile: string;

  constructor(
    private readonly dir: string,
    private readonly gitDir: string,
    private readonly base: string,
  ) {
    this.#straysFile = join(gitDir, 'strays');
    this.#keptFile = join(gitDir, 'kept');
  }

  /** Makes later captures store these files, even if they are ignored. */
  keep(paths: string[]): Promise<void> {
    return writeFile(this.#keptFile, paths.join('\0'));
  }

  /** Stores the files that the base tracks and the new ones that are not ignored. */
  capture(): Promise<string> {
    return this.#withIndex(async (git) => {
      await git.run(['read-tree', '--reset', this.base]);
      const { edited, gone } = await this.#touched(git);
      await updateIndex(git, ['--force-remove', '--stdin'], gone);
      const created = await this.#created(git);
      await updateIndex(git, ['--add', '--replace', '--stdin'], [...edited, ...created]);
      return git.text(['write-tree']);
    });
  }

  restore(tree: string): Promise<void> {
    return this.#withIndex(async (git) => {
      await this.#overwrite(git, tree);
      // Deleting a new .gitignore can uncover more files, so go on until none turns up.
      const deleted = new Set<string>();
      for (let extra; (extra = await this.#created(git)).length > 0;) {
        if (extra.every((path) => deleted.has(path))) {
          const example = Buffer.from(extra[0] ?? '', BYTES);
          throw new ConnectorError('permanent', `${example} cannot be removed from the workspace.`);
        }
        for (const path of extra) deleted.add(path);
        await pretendTracked(git, extra);
        await git.run(['read-tree', '--reset', '-u', tree]);
      }
    });
  }

  /** Undoes edits to the tree's files, and leaves every other file out of later captures. */
  ignoreAllBut(tree: string): Promise<void> {
    return this.#withIndex(async (git) => {
      await this.#overwrite(git, tree);
      // Files that .gitignore hides are listed too, since the agent may edit it.
      const found = await untracked(git, `--exclude-from=${join(this.gitDir, 'info/exclude')}`);
      const strays = new Set([...(await this.#strays()), ...found]);
      await writeFile(`${this.#straysFile}.new`, [...strays].join('\0'), BYTES);
      await rename(`${this.#straysFile}.new`, this.#straysFile);
    });
  }

  async #overwrite(git: Git, tree: string): Promise<void> {
    await git.run(['read-tree', '--reset', this.base]);
    await git.run(['read-tree', '--reset', '-u', tree]);
  }

  async #touched(git: Git): Promise<{ edited: string[]; gone: string[] }> {
    const output = await git.run(['diff-files', '-z', '--ignore-submodules=all']);
    const touched = { edited: [] as string[], gone: [] as string[] };
    for (const { path, after } of parseDifferences(output.toString(BYTES))) {
      // Git reports a file beyond a symlink as missing, so `lstat` never passes through one.
      const file = Buffer.concat([Buffer.from(`${this.dir}/`), Buffer.from(path, BYTES)]);
      const stats = after.mode === NO_FILE ? undefined : await lstat(file).catch(unlessMissing);
      touched[stats?.isFile() || stats?.isSymbolicLink() ? 'edited' : 'gone'].push(path);
    }
    return touched;
  }

  async #created(git: Git): Promise<string[]> {
    const strays = new Set(await this.#strays());
    const found = (await untracked(git, '--exclude-standard')).filter((path) => !strays.has(path));
    return [...new Set([...found, ...(await this.#kept(git))])];
  }

  async #kept(git: Git): Promise<string[]> {
    const kept = await readFile(this.#keptFile, 'utf8').catch(unlessMissing);
    if (!kept) return [];
    const args = ['--literal-pathspecs', 'ls-files', '-z', '--others', '--', ...kept.split('\0')];
    const paths = (await git.run(args)).toString(BYTES).split('\0');
    return paths.filter((path) => path && !path.endsWith('/'));
  }

  async #strays(): Promise<string[]> {
    return (await readFile(this.#straysFile, BYTES).catch(unlessMissing))?.split('\0') ?? [];
  }

  /**
   * Works on a private index, so that a killed git leaves no lock in anyone's way. It is a link
   * and not a copy because git needs the index's own timestamp to notice same-second edits.
   */
  async #withIndex<T>(work: (git: Git) => Promise<T>): Promise<T> {
    if (!(await lstat(this.dir)).isDirectory()) {
      throw new ConnectorError('permanent', "The workspace's folder has been replaced.");
    }
    const shared = join(this.gitDir, 'index');
    const indexFile = `${shared}.${randomUUID()}`;
    await link(shared, indexFile).catch(unlessMissing);
    try {
      const result = await work(new Git(this.gitDir, { workTree: this.dir, indexFile }));
      await rename(indexFile, shared);
      return result;
    } finally {
      await rm(indexFile, { force: true });
    }
  }
}

/**
 * Git stops at a nested repository, such as `cargo new` leaves, unless it tracks something there.
 * Those files are part of the work, so it is made to think that it does.
 */
async function untracked(git: Git, exclusions: string): Promise<string[]> {
  const placeholders = new Set<string>();
  const name = randomUUID();
  for (;;) {
    const output = await git.run(['ls-files', '-z', '--others', exclusions]);
    const paths = output.toString(BYTES).split('\0').filter(Boolean);
    const nested = paths
      .filter((path) => path.endsWith('/') && !placeholders.has(path + name))
      .map((folder) => folder + name);
    if (nested.length === 0) {
      await updateIndex(git, ['--force-remove', '--stdin'], [...placeholders]);
      return paths.filter((path) => !path.endsWith('/'));
    }
    for (const placeholder of nested) placeholders.add(placeholder);
    await pretendTracked(git, nested);
  }
}

function pretendTracked(git: Git, paths: string[]): Promise<void> {
  const entries = paths.map((path) => `100644 ${EMPTY_BLOB}\t${path}`);
  return updateIndex(git, ['--index-info'], entries);
}

async function updateIndex(git: Git, flags: string[], entries: string[]): Promise<void> {
  if (entries.length === 0) return;
  const input = Buffer.from(`${entries.join('\0')}\0`, BYTES);
  await git.run(['update-index', '-z', ...flags], { input });
}
