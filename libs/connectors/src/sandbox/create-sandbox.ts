import { mkdirSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { ConnectorError } from '../errors';
import { bubblewrapLauncher } from './bubblewrap/launcher';
import { probe, unavailable } from './bubblewrap/probe';
import { findProgram, isWithin } from './paths';
import type { Sandbox, SandboxOptions, SandboxScope } from './sandbox';
import { Session, type Launcher } from './session';
import { Supervisor } from './supervisor/supervisor';
import { findToolchains } from './toolchains';

export async function createSandbox({ kind, path, hide }: SandboxOptions): Promise<Sandbox> {
  const toolchains = findToolchains(path);
  const shell = findProgram('bash', path) ?? '/bin/bash';

  const sandboxOn = (launcher: Launcher): Sandbox => ({
    kind,
    async open(requested) {
      const scope = withRealFolders(requested);
      const env = { ...baseEnvironment(path, scope.home), ...toolchains.env, ...scope.env };
      return new Session(launcher, scope, { shell, cwd: scope.dir, env });
    },
  });

  if (kind === 'none') return sandboxOn(unconfinedLauncher(path));

  const bwrap = findProgram('bwrap', path);
  if (!bwrap) throw unavailable('bwrap is not on the PATH');
  const sandbox = sandboxOn(bubblewrapLauncher({ bwrap, path, toolchains, hide }));
  await probe(sandbox);
  return sandbox;
}

function unconfinedLauncher(path: string): Launcher {
  return {
    enforcesReadOnly: false,
    launch: () =>
      Supervisor.start({ wrapper: [], bridges: [], env: { PATH: path, TMPDIR: tmpdir() } }),
  };
}

function baseEnvironment(path: string, home: string): Record<string, string> {
  return {
    PATH: path,
    HOME: home,
    TMPDIR: `${home}/tmp`,
    LANG: process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8',
    CI: 'true',
    TERM: 'dumb',
    NO_COLOR: '1',
    GIT_TERMINAL_PROMPT: '0',
    // Go would make its module cache read-only, and `home` hard to delete.
    GOFLAGS: '-modcacherw',
  };
}

function withRealFolders(scope: SandboxScope): SandboxScope {
  let dir, home;
  try {
    mkdirSync(scope.home, { recursive: true });
    dir = realpathSync(scope.dir);
    home = realpathSync(scope.home);
  } catch (error) {
    throw new ConnectorError('permanent', `The sandbox cannot use its folders: ${String(error)}`);
  }
  // From the outer one, a command could swap the way to the inner one for a link to anywhere.
  if (isWithin(dir, home) || isWithin(home, dir)) {
    throw new ConnectorError('permanent', `The sandbox's folders overlap: ${dir} and ${home}.`);
  }
  return { ...scope, dir, home };
}
