import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { foldersOnPath, isProgram, isWithin, linksIn, trace } from './paths';

/** What the programs on a PATH need in order to run under another HOME. */
export interface Toolchains {
  readable: string[];
  /** Node executables. These are readable even in a hidden folder, where npm may have put one. */
  nodes: string[];
  /** Credentials that lie beside a toolchain. */
  secrets: string[];
  env: Record<string, string>;
}

// Parts are named one by one, since the folder above a `bin` may hold anything. `etc` is not
// among them: npm keeps registry tokens there.
const PREFIX_PARTS = ['lib', 'lib64', 'libexec', 'include', 'share', 'pyvenv.cfg'];
const VERSION_MANAGER_PARTS = [
  ...['bin', 'libexec', 'plugins', 'version', 'versions'],
  ...['pyenv.d', 'rbenv.d', 'nodenv.d'],
];
const CARGO_SECRETS = ['credentials', 'credentials.toml', 'config', 'config.toml'];

export function findToolchains(path: string, userHome = homedir()): Toolchains {
  const home = trace(userHome)?.real ?? userHome;
  const found: Toolchains = { readable: [], nodes: [process.execPath], secrets: [], env: {} };
  const installs = new Set([dirname(process.execPath)]);

  for (const folder of foldersOnPath(path)) {
    if (folder.endsWith('/node_modules/.bin')) {
      // The rest of it is some other project's dependencies, most likely Rookery's.
      found.nodes.push(join(folder, 'node'));
      continue;
    }
    const real = trace(folder)?.real;
    if (!real || isWithin(home, real)) continue;
    found.readable.push(folder);
    installs.add(real);

    for (const link of linksIn(real).filter(isProgram)) {
      found.readable.push(link);
      installs.add(dirname(trace(link)?.real ?? link));
    }
  }

  for (const bin of installs) {
    if (!['bin', 'shims'].includes(basename(bin))) continue;
    found.readable.push(bin, ...partsBeside(bin, home));
    if (isProgram(join(bin, 'cargo'))) addRust(found, dirname(bin), home);
  }
  return found;
}

function partsBeside(bin: string, home: string): string[] {
  const root = dirname(bin);
  const has = (name: string) => existsSync(join(root, name));
  const parts = (names: string[]) => names.filter(has).map((name) => join(root, name));

  if (isWithin(home, root) || basename(root) === '.local') return [];
  if (basename(bin) === 'shims') return parts(VERSION_MANAGER_PARTS);
  const isGo = has('bin/go') && has('pkg/tool');
  const isJdk = has('bin/java') && has('release');
  return isGo || isJdk ? [root] : parts(PREFIX_PARTS);
}

function addRust(found: Toolchains, cargoHome: string, home: string): void {
  found.secrets.push(...CARGO_SECRETS.map((name) => join(cargoHome, name)));

  const rustupHome = ['.rustup', 'rustup']
    .map((name) => join(dirname(cargoHome), name))
    .concat(join(home, '.rustup'))
    .find((folder) => existsSync(join(folder, 'toolchains')));
  if (!rustupHome || !isProgram(join(cargoHome, 'bin/rustup'))) return;
  found.readable.push(rustupHome);
  // Rustup would look for its compilers under the command's own, empty HOME.
  found.env.RUSTUP_HOME ??= rustupHome;
}
