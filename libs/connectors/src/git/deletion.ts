import { requireObjectId } from './git';
import type { Mirrors } from './mirrors';
import { GENTLE_RECEIVER, listBranches } from './refs';
import { addressOf, type Network, type Remote } from './remote';
import { remoteFailure } from './remote-failures';

const DEADLINE_MS = 60_000;

/** Returns whether the branch is gone. One that is not at `expected` is left alone. */
export async function deleteBranch(
  network: Network,
  mirrors: Mirrors,
  remote: Remote,
  { branch, expected }: { branch: string; expected: string },
): Promise<boolean> {
  requireObjectId(expected);
  const head = async (): Promise<string | undefined> =>
    (await listBranches(network, remote)).heads.get(branch);
  const before = await head();
  if (before !== expected) return before === undefined;

  const ref = `refs/heads/${branch}`;
  const { transport, url } = addressOf(remote);
  const flags = [
    `--force-with-lease=${ref}:${expected}`,
    ...(transport === 'local' ? [GENTLE_RECEIVER] : []),
  ];
  const mirror = await mirrors.holding(remote, expected);
  const outcome = await network.attempt(
    mirror,
    remote,
    ['push', '--porcelain', ...flags, '--', url, `:${ref}`],
    DEADLINE_MS,
  );
  if (outcome.ending === 'succeeded') return true;
  const after = await head();
  if (after === expected) throw remoteFailure('push', outcome);
  return after === undefined;
}
