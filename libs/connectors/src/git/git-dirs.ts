import { copyFile, mkdir, writeFile } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { Git, unlessMissing } from './git';

/** What running a project's tools leaves behind, whether or not its .gitignore says so. */
export const IGNORED = [
  '__pycache__/',
  '*.py[co]',
  '*.egg-info/',
  '.pytest_cache/',
  '.mypy_cache/',
  '.ruff_cache/',
  '.hypothesis/',
  '.tox/',
  '.venv/',
  '.coverage',
  'node_modules',
  '.nyc_output/',
  '.eslintcache',
  '.gradle/',
  '.DS_Store',
].join('\n');

/** Outranks the tree's .gitattributes: bytes are stored as they are, and no diff can be hidden. */
const ATTRIBUTES = '* -text -ident -filter !eol !diff !working-tree-encoding';

/** Rookery's own git directory. It borrows the mirror's objects. */
export async function createTrustedGitDir(gitDir: string, mirror: Git): Promise<void> {
  await new Git(gitDir).run(['init', '--bare', '--template=']);
  const objects = relative(join(gitDir, 'objects'), join(mirror.gitDir, 'objects'));
  await put(join(gitDir, 'objects/info/alternates'), objects);
  await put(join(gitDir, 'info/attributes'), ATTRIBUTES);
  await put(join(gitDir, 'info/exclude'), IGNORED);
  await copyFile(join(mirror.gitDir, 'shallow'), join(gitDir, 'shallow')).catch(unlessMissing);
}

/** A throw-away `.git` for the agent. Once anything untrusted has run, Rookery never opens it. */
export async function createAgentGitDir(dir: string, mirror: Git, commit: string): Promise<void> {
  const git = new Git(join(dir, '.git'), { workTree: dir });
  await git.run(['init', '--template=', '--initial-branch=work']);
  await put(join(git.gitDir, 'info/attributes'), ATTRIBUTES);
  await put(join(git.gitDir, 'info/exclude'), IGNORED);
  const flags = ['--depth=1', '--keep', '--no-write-fetch-head', '--no-recurse-submodules'];
  await git.run(['fetch', '--quiet', ...flags, '--', mirror.gitDir, commit]);
  await git.run(['reset', '--quiet', commit]);
}

async function put(file: string, line: string): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  await writeFile(file, `${line}\n`);
}
