import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Caller } from './access';
import type { StoredRepository } from './repositories';

/** Git runs this for each ref, once the pushed commits can be read. */
const UPDATE_HOOK = String.raw`#!/bin/sh
ref=$1 new=$3
case " $PROTECTED_REFS " in *" $ref "*)
  echo "error: GH006: Protected branch update failed for $ref." >&2
  echo "error: Changes must be made through a pull request." >&2
  exit 1
esac
[ -z "$WORKFLOWS_LACK" ] && exit 0
file=$(git log --format= --name-only "$new" --not --all -- .github/workflows | head -n 1)
[ -z "$file" ] && exit 0
echo "refusing to allow $PUSHER to create or update workflow $file without $WORKFLOWS_LACK" >&2
exit 1
`;

/** Installs the hook, and returns the environment that has git apply it to this caller. */
export function pushRules(
  gitDir: string,
  repository: StoredRepository,
  { kind }: Caller,
): Record<string, string> {
  const hooks = join(gitDir, 'hooks');
  if (!existsSync(join(hooks, 'update'))) {
    mkdirSync(hooks, { recursive: true });
    writeFileSync(join(hooks, 'update'), UPDATE_HOOK, { mode: 0o755 });
  }
  const lack = kind === 'installation' ? '`workflows` permission' : '`workflow` scope';
  return {
    PROTECTED_REFS: repository.protectedBranches.map((name) => `refs/heads/${name}`).join(' '),
    PUSHER: kind === 'installation' ? 'a GitHub App' : 'a Personal Access Token',
    WORKFLOWS_LACK: repository.workflowsPermission ? '' : lack,
  };
}
