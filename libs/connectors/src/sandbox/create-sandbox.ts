import { tmpdir } from 'node:os';
import { bubblewrapLauncher } from './bubblewrap/launcher';
import { probe, unavailable } from './bubblewrap/probe';
import { findProgram } from './paths';
import type { Sandbox, SandboxOptions } from './sandbox';
import { baseEnvironment, withRealFolders } from './scope';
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
