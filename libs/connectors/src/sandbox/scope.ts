import { mkdirSync, realpathSync } from 'node:fs';
import { ConnectorError } from '../errors';
import { isWithin } from './paths';
import type { SandboxScope } from './sandbox';

export function baseEnvironment(
  path: string,
  home: string,
  platform = process.platform,
): Record<string, string> {
  return {
    PATH: path,
    HOME: home,
    TMPDIR: `${home}/tmp`,
    LANG: platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8',
    CI: 'true',
    TERM: 'dumb',
    NO_COLOR: '1',
    GIT_TERMINAL_PROMPT: '0',
    // Go would make its module cache read-only, and `home` hard to delete.
    GOFLAGS: '-modcacherw',
  };
}

export function withRealFolders(scope: SandboxScope): SandboxScope {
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
