import { createHash, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { ConnectorError } from '../errors';
import { Git } from './git';
import { addressOf, type Network, type Remote } from './remote';
import { remoteFailure } from './remote-failures';

const FETCH_DEADLINE_MS = 20 * 60_000;
const UNKNOWN_COMMIT = /not our ref|unadvertised object|no such remote ref/;

/**
 * One bare copy of each remote. There is no lock for a killed process to leave behind: objects
 * are only ever added, and each fetch writes refs under a name of its own.
 */
export class Mirrors {
  /** Spares a burst of tasks from each downloading the same history. */
  readonly #underWay = new Map<string, Promise<Git>>();

  constructor(
    private readonly folder: string,
    private readonly network: Network,
  ) {}

  holding(remote: Remote, commit: string): Promise<Git> {
    const name = createHash('sha256').update(addressOf(remote).url).digest('hex').slice(0, 32);
    const key = `${name} ${commit}`;
    const mirror =
      this.#underWay.get(key) ??
      this.#prepare(name, remote, commit).finally(() => this.#underWay.delete(key));
    this.#underWay.set(key, mirror);
    return mirror;
  }

  async #prepare(name: string, remote: Remote, commit: string): Promise<Git> {
    const mirror = await this.#open(join(this.folder, `${name}.git`));
    if (await holds(mirror, commit)) return mirror;

    // Not every server lets a commit be asked for by its id.
    const kept = `refs/kept/${randomUUID()}`;
    for (const refspec of [`${commit}:${kept}/commit`, `refs/heads/*:${kept}/heads/*`]) {
      const flags = ['--quiet', '--no-tags', '--no-write-fetch-head', '--update-shallow'];
      const args = ['fetch', ...flags, '--', addressOf(remote).url, refspec];
      const outcome = await this.network.attempt(mirror, remote, args, FETCH_DEADLINE_MS);
      if (await holds(mirror, commit)) return mirror;
      if (outcome.ending !== 'succeeded' && !UNKNOWN_COMMIT.test(outcome.stderr)) {
        throw remoteFailure('read', outcome);
      }
    }
    const message = `The repository has no commit ${commit}.`;
    throw new ConnectorError('permanent', message, { code: 'unknown-commit' });
  }

  async #open(gitDir: string): Promise<Git> {
    if (!existsSync(gitDir)) {
      const draft = `${gitDir}.${randomUUID()}`;
      await mkdir(draft, { recursive: true, mode: 0o700 });
      await new Git(draft).run(['init', '--bare', '--template=']);
      await rename(draft, gitDir).catch(async (error: unknown) => {
        await rm(draft, { recursive: true });
        if (!existsSync(gitDir)) throw error;
      });
    }
    return new Git(gitDir);
  }
}

/** A commit can arrive before its files do. Only a ref that reaches it proves it whole. */
async function holds(mirror: Git, commit: string): Promise<boolean> {
  const { stdout } = await mirror.attempt(['for-each-ref', '--count=1', `--contains=${commit}`]);
  return stdout.length > 0;
}
