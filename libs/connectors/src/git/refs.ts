import { ConnectorError } from '../errors';
import { Git, requireObjectId } from './git';
import { addressOf, type Network, type Remote } from './remote';
import { remoteFailure } from './remote-failures';

const LIST_DEADLINE_MS = 60_000;
const PUSH_DEADLINE_MS = 5 * 60_000;

/** Whatever a local repository's own settings say, a push leaves its checkout and packs alone. */
export const GENTLE_RECEIVER =
  '--receive-pack=git -c receive.denyCurrentBranch=refuse -c receive.autogc=false receive-pack';

export interface Branches {
  defaultBranch?: string;
  /** Commit ids by branch name. */
  heads: Map<string, string>;
}

export type PushOutcome = 'pushed' | 'moved';

export async function listBranches(network: Network, remote: Remote): Promise<Branches> {
  const args = ['ls-remote', '--symref', '--', addressOf(remote).url, 'HEAD', 'refs/heads/*'];
  const outcome = await network.attempt(Git.nowhere, remote, args, LIST_DEADLINE_MS);
  if (outcome.ending !== 'succeeded') throw remoteFailure('read', outcome);

  const listing = outcome.stdout.toString();
  const heads = listing.matchAll(/^([\da-f]+)\trefs\/heads\/([^\n]+)/gm);
  return {
    defaultBranch: /^ref: refs\/heads\/([^\t]+)\tHEAD$/m.exec(listing)?.[1],
    heads: new Map([...heads].map(([, commit = '', branch = '']) => [branch, commit])),
  };
}

export async function pushBranch(
  network: Network,
  git: Git,
  remote: Remote,
  { commit, branch, expected }: { commit: string; branch: string; expected: string | null },
): Promise<PushOutcome> {
  const ref = `refs/heads/${branch}`;
  requireObjectId(commit);
  if (expected !== null) requireObjectId(expected);
  if (ref.includes('\0') || (await git.attempt(['check-ref-format', ref])).ending === 'failed') {
    throw new ConnectorError('permanent', `Git allows no branch named ${JSON.stringify(branch)}.`);
  }
  await git.run(['cat-file', 'commit', commit]);

  const { transport, url } = addressOf(remote);
  const flags = ['--porcelain', `--force-with-lease=${ref}:${expected ?? ''}`];
  if (transport === 'local') flags.push(GENTLE_RECEIVER);
  const args = ['push', ...flags, '--', url, `${commit}:${ref}`];
  const outcome = await network.attempt(git, remote, args, PUSH_DEADLINE_MS);
  if (outcome.ending === 'succeeded') return 'pushed';
  if (outcome.stdout.includes('[rejected] (stale info)')) return 'moved';

  const failure = remoteFailure('push', outcome);
  if (failure.details.code === 'rejected') {
    // The branch may have moved between git's look at it and the update.
    const head = (await listBranches(network, remote)).heads.get(branch) ?? null;
    if (head !== expected) return head === commit ? 'pushed' : 'moved';
  }
  throw failure;
}
