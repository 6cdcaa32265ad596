import { InputError } from '@rookery/runtime';
import type { Repository, Requester } from '@rookery/schemas';
import { execFile } from 'node:child_process';
import { userInfo } from 'node:os';
import { basename } from 'node:path';
import { promisify } from 'node:util';

type Commands = Pick<Repository, 'setup' | 'lint' | 'test'>;

/** Undefined when git fails, as it does outside a repository or for a missing file. */
export async function askGit(folder: string, ...args: string[]): Promise<string | undefined> {
  const answer = await promisify(execFile)('git', ['-C', folder, ...args]).catch(() => undefined);
  return answer?.stdout.trim();
}

/** Who git takes the person at this terminal for. */
export async function requesterAt(folder: string): Promise<Requester> {
  return {
    name: (await askGit(folder, 'config', 'user.name')) || userInfo().username,
    email: await askGit(folder, 'config', 'user.email'),
  };
}

/** A checkout that no policy describes. Its commands are fixed now, from its last commit. */
export async function describeCheckout(folder: string): Promise<Repository> {
  const root = await askGit(folder, 'rev-parse', '--show-toplevel');
  if (!root)
    throw new InputError(`${folder} is neither a repository in rookery.yaml nor a git checkout.`);
  const base = await askGit(root, 'symbolic-ref', '--short', 'HEAD');
  const files = (await askGit(root, 'ls-tree', '--name-only', 'HEAD'))?.split('\n');
  if (!files) throw new InputError(`${root} has no commit yet. Make one first.`);
  if (!base)
    throw new InputError(`${root} is on no branch. Make one with "git switch -c NAME" first.`);
  return {
    name: basename(root),
    remote: root,
    base,
    aliases: [],
    channels: [],
    allowHosts: [],
    readPaths: [],
    env: {},
    ...(await guessCommands(root, files)),
  };
}

async function guessCommands(root: string, files: string[]): Promise<Commands> {
  const has = (...names: string[]): boolean => names.some((name) => files.includes(name));
  if (has('package.json')) {
    const {
      scripts = {},
      dependencies,
      devDependencies,
    } = parseManifest(await askGit(root, 'show', 'HEAD:package.json'));
    const install = has('package-lock.json') ? 'npm ci' : 'npm install';
    return {
      setup: Object.keys({ ...dependencies, ...devDependencies }).length > 0 ? install : undefined,
      lint: scripts.lint && 'npm run lint',
      test: scripts.test && 'npm test',
    };
  }
  if (has('go.mod')) return { lint: 'go vet ./...', test: 'go test ./...' };
  if (has('Cargo.toml')) return { test: 'cargo test' };
  return has('pyproject.toml', 'setup.py', 'pytest.ini') ? { test: 'python3 -m pytest' } : {};
}

function parseManifest(
  json = '',
): Partial<Record<'scripts' | 'dependencies' | 'devDependencies', Record<string, string>>> {
  try {
    return { ...(JSON.parse(json.replace(/^\uFEFF/, '')) as object) };
  } catch {
    throw new InputError('The committed package.json is not valid JSON.');
  }
}
