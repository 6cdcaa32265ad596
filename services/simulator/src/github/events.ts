import { createHmac, randomUUID } from 'node:crypto';
import type { Delivery, SendOptions } from '../core/webhooks';
import { credentials } from '../environment';
import { INSTALLATION_ID } from './access';
import { wireRepository } from './account-endpoints';
import { wireComment, wireUser, type Pulls } from './pulls';
import type { Comment, RepositoryRef, StoredRepository } from './repositories';
import type { Forge } from './rest';

/** `tampered`: the body changed after it was signed. */
export type GitHubCredential = 'valid' | 'missing' | 'forged' | 'tampered';

export type GitHubDelivery = Delivery<SendOptions<GitHubCredential>>;

export interface NewComment {
  repo: RepositoryRef;
  pull: number;
  /** One that ends in `[bot]` is a bot's. */
  login: string;
  /** What GitHub reports for this login from now on. */
  permission: 'write' | 'read';
  /** A review with no text is an approval. */
  body: string;
  kind: Comment['kind'];
  path?: string;
  line?: number;
  credential?: GitHubCredential;
}

const EVENTS = {
  review_comment: 'pull_request_review_comment',
  review: 'pull_request_review',
  issue_comment: 'issue_comment',
};

export function sendComment(
  forge: Forge,
  pulls: Pulls,
  given: NewComment,
): Promise<GitHubDelivery> {
  const { login, permission, kind, body, path = 'README.md', line } = given;
  const repository = forge.repositories.get(given.repo);
  const pull = pulls.get(repository, given.pull);
  const comment = wireComment(pulls.comment(pull, { kind, login, body }));
  const others = repository.collaborators.filter((known) => known.login !== login);
  repository.collaborators = [...others, { login, permission }];
  forge.world.state.save();

  const pull_request = pulls.wire(repository, pull);
  const file = forge.repositories.git(repository).readFile(pull.headSha, path);
  const at = line ?? 1;
  const diff_hunk = `@@ -${at},0 +${at} @@\n+${file?.split('\n')[at - 1] ?? ''}`;
  const details = {
    review_comment: {
      action: 'created',
      comment: { ...comment, path, line: line ?? null, diff_hunk, commit_id: pull.headSha },
      pull_request,
    },
    review: {
      action: 'submitted',
      review: { ...comment, body: body || null, state: body ? 'commented' : 'approved' },
      pull_request,
    },
    issue_comment: { action: 'created', comment, issue: { number: pull.number, pull_request: {} } },
  }[kind];
  return sendEvent(
    forge,
    repository,
    EVENTS[kind],
    { ...details, sender: wireUser(login) },
    given.credential,
  );
}

export function sendEvent(
  forge: Forge,
  repository: StoredRepository,
  event: string,
  details: object,
  credential?: GitHubCredential,
): Promise<GitHubDelivery> {
  const payload = JSON.stringify({
    ...details,
    repository: wireRepository(repository),
    installation: { id: INSTALLATION_ID },
  });

  const deliveryId = randomUUID();
  const first: SendOptions<GitHubCredential> = { credential };
  return forge.world.webhooks.send('webhook.github.event', first, ({ credential, newId }) => ({
    path: '/api/github/events',
    headers: {
      'content-type': 'application/json',
      'x-github-event': event,
      'x-github-delivery': newId ? randomUUID() : deliveryId,
      ...(credential !== 'missing' && { 'x-hub-signature-256': signature(payload, credential) }),
    },
    body: credential === 'tampered' ? `${payload} ` : payload,
  }));
}

function signature(payload: string, credential?: GitHubCredential): string {
  const secret = credential === 'forged' ? 'a guess' : credentials.github.webhookSecret;
  return `sha256=${createHmac('sha256', secret).update(payload).digest('hex')}`;
}
