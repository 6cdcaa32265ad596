import type { FastifyInstance } from 'fastify';
import type { World } from '../core/world';
import { credentials } from '../environment';
import { Access, ORGANISATION, type IssuedToken } from './access';
import { appEndpoints, repositoryEndpoints } from './account-endpoints';
import type { Commit } from './bare-repository';
import { Checks, type ChecksScript } from './checks';
import { sendComment, sendEvent, type GitHubDelivery, type NewComment } from './events';
import { serveGit } from './git-http';
import { pullEndpoints } from './pull-endpoints';
import { servePullPage } from './pull-page';
import { Pulls, type NewPull, type Pull } from './pulls';
import {
  Repositories,
  type NewRepository,
  type Repository,
  type RepositoryRef,
} from './repositories';
import { serveRest, type Forge } from './rest';

export type { CheckRun, ChecksScript, CommitStatus } from './checks';
export type { GitHubCredential } from './events';
export type { Pull } from './pulls';
export type { NewRepository, Repository } from './repositories';

export interface GitHubSimulator {
  readonly organisation: string;
  readonly personalToken: string;
  /** Every installation token so far, oldest first. */
  readonly issuedTokens: readonly string[];
  /** The same tokens, with their expiry and reach. */
  readonly grants: readonly IssuedToken[];
  /** Changes nothing if the name is taken. */
  addRepository(repository: NewRepository): Repository;
  /** Someone else's push. A new branch starts from the default one; `null` deletes a file. */
  commit(repo: RepositoryRef, branch: string, files: Record<string, string | null>): string;
  /** Makes that commit, if there are `files`, and delivers the webhook for a push of the branch. */
  push(
    repo: RepositoryRef,
    branch: string,
    files?: Record<string, string | null>,
  ): Promise<GitHubDelivery>;
  branches(repo: RepositoryRef): string[];
  /** Newest first. */
  log(repo: RepositoryRef, branch: string): Commit[];
  readFile(repo: RepositoryRef, ref: string, path: string): string | undefined;
  /** The id of the commit's tree: equal ids mean equal files. */
  treeOf(repo: RepositoryRef, ref: string): string | undefined;
  /** Oldest first. Those of every repository, if none is named. */
  pulls(repo?: RepositoryRef): Pull[];
  /** As someone else would. */
  openPull(repo: RepositoryRef, pull: NewPull): Pull;
  closePull(repo: RepositoryRef, number: number): void;
  mergePull(repo: RepositoryRef, number: number): void;
  /** Delivers the webhook for its having been opened or closed, as it now stands. */
  reportPull(repo: RepositoryRef, number: number): Promise<GitHubDelivery>;
  setChecks(repo: RepositoryRef, script: ChecksScript): void;
  comment(comment: NewComment): Promise<GitHubDelivery>;
  /** Uses up the hourly allowance of REST calls, for this long on the simulator's clock. */
  exhaustRateLimit(seconds: number): void;
}

export function simulateGitHub(
  world: World,
  server: FastifyInstance,
  stateFile?: string,
): GitHubSimulator {
  const access = new Access(world);
  const repositories = new Repositories(world, stateFile);
  const forge: Forge = { world, access, repositories, limitedUntil: 0 };
  const pulls = new Pulls(repositories);
  const checks = new Checks(forge);
  serveRest(forge, [
    ...appEndpoints(forge),
    ...repositoryEndpoints(forge),
    ...pullEndpoints(forge, pulls),
    ...checks.endpoints(),
  ]);
  serveGit(forge, server);
  servePullPage(forge, pulls);
  server.addHook('onClose', async () => repositories.close());

  const git = (repo: RepositoryRef) => repositories.git(repositories.get(repo));
  const saved = <T>(result: T): T => {
    world.state.save();
    return result;
  };
  const github: GitHubSimulator = {
    organisation: ORGANISATION,
    personalToken: credentials.github.personalToken,
    grants: access.issued,
    get issuedTokens() {
      return access.issued.map(({ token }) => token);
    },
    addRepository: (repository) => saved(repositories.add(repository)),
    commit(repo, branch, files) {
      const repository = repositories.get(repo);
      const heads = git(repo).heads();
      const parent = heads.get(branch) ?? heads.get(repository.defaultBranch);
      const message = `Change ${Object.keys(files).join(', ')}`;
      const sha = git(repo).commit({ branch, parents: parent ? [parent] : [], message, files });
      repositories.branchesMoved(repository);
      return saved(sha);
    },
    push(repo, branch, files) {
      if (files) github.commit(repo, branch, files);
      const [after, before = '0'.repeat(40)] = github.log(repo, branch).map(({ sha }) => sha);
      return sendEvent(forge, repositories.get(repo), 'push', {
        ref: `refs/heads/${branch}`,
        before,
        after,
      });
    },
    branches: (repo) => [...git(repo).heads().keys()],
    log: (repo, branch) => git(repo).log(`refs/heads/${branch}`),
    readFile: (repo, ref, path) => git(repo).readFile(ref, path),
    treeOf: (repo, ref) => git(repo).resolve(`${ref}^{tree}`),
    pulls: (repo) =>
      (repo ? [repositories.get(repo)] : repositories.all).flatMap((repository) =>
        repository.pulls.map((pull) => pulls.view(repository, pull)),
      ),
    openPull(repo, pull) {
      const repository = repositories.get(repo);
      return saved(pulls.view(repository, pulls.open(repository, pull.forkOwner ?? 'max', pull)));
    },
    closePull(repo, number) {
      pulls.get(repositories.get(repo), number).state = 'closed';
      world.state.save();
    },
    mergePull(repo, number) {
      const repository = repositories.get(repo);
      pulls.merge(repository, pulls.get(repository, number));
      world.state.save();
    },
    reportPull(repo, number) {
      const repository = repositories.get(repo);
      const pull = pulls.get(repository, number);
      const action = pull.state === 'open' ? 'opened' : 'closed';
      return sendEvent(forge, repository, 'pull_request', {
        action,
        pull_request: pulls.wire(repository, pull),
      });
    },
    setChecks: (repo, script) => void checks.scripts.set(repositories.get(repo), script),
    comment: (comment) => sendComment(forge, pulls, comment),
    exhaustRateLimit(seconds) {
      forge.limitedUntil = world.clock.now() + seconds * 1000;
    },
  };
  return github;
}
