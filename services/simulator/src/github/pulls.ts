import { ORGANISATION } from './access';
import type { Comment, Repositories, StoredPull, StoredRepository } from './repositories';
import { notFound, ValidationFailed } from './rest';

export interface NewPull {
  head: string;
  /** The default branch, unless given. */
  base?: string;
  title?: string;
  body?: string;
  draft?: boolean;
  /** Makes it come from this account's fork, where the branch has the same name and commits. */
  forkOwner?: string;
}

/** A copy: it does not change when the pull request does. */
export interface Pull extends StoredPull {
  repo: string;
  url: string;
}

export class Pulls {
  constructor(private readonly repositories: Repositories) {}

  get(repository: StoredRepository, number: number): StoredPull {
    const pull = repository.pulls[number - 1];
    if (!pull) throw notFound();
    return pull;
  }

  open(repository: StoredRepository, author: string, wanted: NewPull): StoredPull {
    const { head, base = repository.defaultBranch, draft = false, forkOwner } = wanted;
    const git = this.repositories.git(repository);
    const heads = git.heads();
    const [headSha, baseSha] = [heads.get(head), heads.get(base)];
    const resource = 'PullRequest';
    const refusal = (message: string) =>
      new ValidationFailed({ resource, code: 'custom', message });

    if (!headSha || !baseSha) {
      throw new ValidationFailed({ resource, code: 'invalid', field: headSha ? 'base' : 'head' });
    }
    if (draft && !repository.allowDrafts) {
      throw refusal('Draft pull requests are not supported in this repository.');
    }
    const isTwin = (pull: StoredPull) =>
      pull.head === head && pull.base === base && pull.forkOwner === forkOwner;
    if (repository.pulls.some((pull) => pull.state === 'open' && isTwin(pull))) {
      throw refusal(`A pull request already exists for ${forkOwner ?? ORGANISATION}:${head}.`);
    }
    if (git.log(`${baseSha}..${headSha}`).length === 0) {
      throw refusal(`No commits between ${base} and ${head}`);
    }

    const pull: StoredPull = {
      number: repository.pulls.length + 1,
      title: wanted.title ?? head,
      body: wanted.body ?? '',
      state: 'open',
      ...{ draft, author, head, base, forkOwner, headSha, baseSha },
      labels: [],
      comments: [],
    };
    repository.pulls.push(pull);
    return pull;
  }

  merge(repository: StoredRepository, pull: StoredPull): void {
    if (pull.state !== 'open') throw new Error(`Pull request ${pull.number} is ${pull.state}.`);
    const git = this.repositories.git(repository);
    git.commit({
      branch: pull.base,
      parents: [pull.baseSha, pull.headSha],
      message: `Merge pull request #${pull.number}`,
      tree: git.mergedTree(pull.baseSha, pull.headSha),
    });
    pull.state = 'merged';
    this.repositories.branchesMoved(repository);
  }

  comment(pull: StoredPull, content: Omit<Comment, 'id'>): Comment {
    const comment = { id: this.repositories.nextId(), ...content };
    pull.comments.push(comment);
    return comment;
  }

  view(repository: StoredRepository, pull: StoredPull): Pull {
    const url = `${this.repositories.urlOf(repository)}/pull/${pull.number}`;
    return { ...structuredClone(pull), repo: repository.fullName, url };
  }

  wire(repository: StoredRepository, stored: StoredPull): object {
    const pull = this.view(repository, stored);
    const side = (ref: string, sha: string, owner = ORGANISATION) => ({
      label: `${owner}:${ref}`,
      ref,
      sha,
      repo: { full_name: `${owner}/${repository.name}` },
    });
    return {
      number: pull.number,
      html_url: pull.url,
      title: pull.title,
      body: pull.body || null,
      draft: pull.draft,
      state: pull.state === 'open' ? 'open' : 'closed',
      merged_at: pull.state === 'merged' ? new Date().toISOString() : null,
      user: wireUser(pull.author),
      labels: pull.labels.map((name) => ({ name })),
      head: side(pull.head, pull.headSha, pull.forkOwner),
      base: side(pull.base, pull.baseSha),
    };
  }
}

export function wireUser(login: string): object {
  return { login, type: login.endsWith('[bot]') ? 'Bot' : 'User' };
}

export function wireComment({ id, body, login }: Comment): object {
  return { id, body, user: wireUser(login) };
}
