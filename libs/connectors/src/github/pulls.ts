import type { GitHubApi } from './api';
import { splitName } from './client';
import { hasCode } from './failures';
import { cut, MAX_BODY_LENGTH, MAX_TITLE_LENGTH } from './text';

export interface PullRequest {
  number: number;
  url: string;
  state: 'open' | 'closed' | 'merged';
  draft: boolean;
  headSha: string;
  headRef: string;
}

export interface NewPull {
  head: string;
  base: string;
  title: string;
  body: string;
  draft: boolean;
}

export type PullEdits = Partial<Pick<NewPull, 'title' | 'body'>>;

interface WirePull {
  number: number;
  html_url: string;
  state: string;
  draft?: boolean;
  merged_at: string | null;
  /** The repository is null once a fork is deleted. */
  head: { ref: string; sha: string; repo: { full_name: string } | null };
}

export async function findPull(
  api: GitHubApi,
  repo: string,
  branch: string,
): Promise<PullRequest | undefined> {
  const where = splitName(repo);
  const query = { head: `${where.owner}:${branch}`, state: 'all', per_page: 100 } as const;
  const listed: WirePull[] = await api.call(where, 'Pull requests: read', (client) =>
    client.paginate('GET /repos/{owner}/{repo}/pulls', { ...where, ...query }),
  );
  // GitHub ignores a filter that it cannot read, and a fork may have a branch of the same name.
  const pulls = listed
    .filter(({ head }) => head.ref === branch)
    .filter(({ head }) => head.repo?.full_name.toLowerCase() === repo.toLowerCase())
    .map(readPull);
  return pulls.find(({ state }) => state === 'open') ?? pulls[0];
}

export async function createPull(
  api: GitHubApi,
  repo: string,
  pull: NewPull,
): Promise<PullRequest> {
  const where = splitName(repo);
  const { head, base, draft } = pull;
  const fields = { ...where, head, base, draft, ...withinLimits(pull) };
  try {
    const { data } = await api.call(where, 'Pull requests: write', (client) =>
      client.request('POST /repos/{owner}/{repo}/pulls', fields),
    );
    return readPull(data);
  } catch (error) {
    if (draft && hasCode(error, 'no-drafts')) {
      return createPull(api, repo, { ...pull, draft: false, title: `[Draft] ${pull.title}` });
    }
    const existing = hasCode(error, 'pull-exists') ? await findPull(api, repo, head) : undefined;
    if (existing) return existing;
    throw error;
  }
}

export async function updatePull(
  api: GitHubApi,
  repo: string,
  number: number,
  edits: PullEdits,
): Promise<void> {
  const where = splitName(repo);
  const fields = { ...where, pull_number: number, ...withinLimits(edits) };
  await api.call(where, 'Pull requests: write', (client) =>
    client.request('PATCH /repos/{owner}/{repo}/pulls/{pull_number}', fields),
  );
}

function withinLimits({ title, body }: PullEdits): PullEdits {
  return { title: title && cut(title, MAX_TITLE_LENGTH), body: body && cut(body, MAX_BODY_LENGTH) };
}

function readPull({ number, html_url, state, draft, merged_at, head }: WirePull): PullRequest {
  const ending = merged_at ? 'merged' : 'closed';
  return {
    number,
    url: html_url,
    state: state === 'open' ? 'open' : ending,
    draft: draft ?? false,
    headSha: head.sha,
    headRef: head.ref,
  };
}
