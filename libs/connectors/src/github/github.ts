import { undefinedIfMissing } from '../errors';
import type { Remote } from '../git';
import { GitHubApi, type GitHubOptions } from './api';
import { readChecks, type Checks } from './checks';
import { splitName } from './client';
import { createPull, findPull, updatePull } from './pulls';
import type { NewPull, PullEdits, PullRequest } from './pulls';
import { isMarkedWith, marked } from './text';

const LARGE_PAGES = { per_page: 100 };

/** What the coding job asks of GitHub. Every `repo` is `owner/name`. */
export class GitHub {
  readonly #api: GitHubApi;
  readonly #serverUrl: string;

  constructor(options: GitHubOptions) {
    this.#api = new GitHubApi(options);
    this.#serverUrl = options.serverUrl.replace(/\/+$/, '');
  }

  /** An App's token is narrowed to this one repository. */
  remote(repo: string): Remote {
    const where = splitName(repo);
    return {
      url: `${this.#serverUrl}/${repo}.git`,
      token: (refused) => this.#api.token(where, refused),
    };
  }

  /** Those that Rookery can see and that are not archived. */
  async listRepositories(owner: string): Promise<{ fullName: string; defaultBranch: string }[]> {
    const all = await this.#api.call({ owner }, 'Metadata: read', async (client) => {
      if (this.#api.isApp) return client.paginate('GET /installation/repositories', LARGE_PAGES);
      const ofOrganisation = await client
        .paginate('GET /orgs/{org}/repos', { org: owner, ...LARGE_PAGES })
        .catch(undefinedIfMissing);
      // A person's private repositories are listed nowhere else.
      return ofOrganisation ?? client.paginate('GET /user/repos', LARGE_PAGES);
    });
    return all.flatMap(({ full_name: fullName, default_branch: defaultBranch, ...rest }) =>
      defaultBranch && !rest.archived && rest.owner.login.toLowerCase() === owner.toLowerCase()
        ? [{ fullName, defaultBranch }]
        : [],
    );
  }

  /** False for a branch that does not exist yet. */
  async isProtected(repo: string, branch: string): Promise<boolean> {
    const where = splitName(repo);
    const found = await this.#api.call(where, 'Contents: read', (client) =>
      client
        .request('GET /repos/{owner}/{repo}/branches/{branch}', { ...where, branch })
        .catch(undefinedIfMissing),
    );
    return found?.data.protected ?? false;
  }

  /** The open one from this branch, or else the latest. */
  findPull(repo: string, branch: string): Promise<PullRequest | undefined> {
    return findPull(this.#api, repo, branch);
  }

  /**
   * Safe to repeat: a pull request that is open already is adopted as it is. Where drafts are
   * not supported, a draft becomes an ordinary one whose title starts with "[Draft]".
   */
  createPull(repo: string, pull: NewPull): Promise<PullRequest> {
    return createPull(this.#api, repo, pull);
  }

  updatePull(repo: string, number: number, edits: PullEdits): Promise<void> {
    return updatePull(this.#api, repo, number, edits);
  }

  async addLabels(repo: string, number: number, labels: readonly string[]): Promise<void> {
    if (labels.length === 0) return;
    const where = splitName(repo);
    const fields = { ...where, issue_number: number, labels: [...labels] };
    await this.#api.call(where, 'Pull requests: write', (client) =>
      client.request('POST /repos/{owner}/{repo}/issues/{issue_number}/labels', fields),
    );
  }

  /** Posts every time. After a lost answer, ask `hasComment` first. */
  async comment(repo: string, number: number, body: string, key: string): Promise<void> {
    const where = splitName(repo);
    const fields = { ...where, issue_number: number, body: marked(body, key) };
    await this.#api.call(where, 'Pull requests: write', (client) =>
      client.request('POST /repos/{owner}/{repo}/issues/{issue_number}/comments', fields),
    );
  }

  async hasComment(repo: string, number: number, key: string): Promise<boolean> {
    const where = splitName(repo);
    const fields = { ...where, issue_number: number, ...LARGE_PAGES };
    const comments = await this.#api.call(where, 'Pull requests: read', (client) =>
      client.paginate('GET /repos/{owner}/{repo}/issues/{issue_number}/comments', fields),
    );
    return comments.some(({ body }) => isMarkedWith(body ?? '', key));
  }

  checks(repo: string, sha: string): Promise<Checks> {
    return readChecks(this.#api, repo, sha);
  }

  async canWrite(repo: string, login: string): Promise<boolean> {
    const where = splitName(repo);
    const fields = { ...where, username: login };
    const found = await this.#api.call(where, 'Metadata: read', (client) =>
      client
        .request('GET /repos/{owner}/{repo}/collaborators/{username}/permission', fields)
        .catch(undefinedIfMissing),
    );
    // Maintainers and custom roles are reported as one of the basic levels.
    return found?.data.permission === 'admin' || found?.data.permission === 'write';
  }
}
