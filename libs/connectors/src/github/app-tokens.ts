import { createAppAuth } from '@octokit/auth-app';
import { ConnectorError, undefinedIfMissing } from '../errors';
import { clientFor, type Client } from './client';
import { hasStatus } from './failures';

/** A token lasts an hour. This leaves the last user of one the time for a long fetch. */
const REUSE_MS = 35 * 60_000;

/** One repository, or all of an account's. */
export interface Scope {
  owner: string;
  repo?: string;
}

/** Installation tokens. The SDK only signs here: its own cache cannot drop a refused token. */
export class AppTokens {
  readonly #cache = new Map<string, { token: Promise<string>; reuseUntil: number }>();

  constructor(
    private readonly apiUrl: string,
    private readonly app: { appId: string; privateKey: string },
  ) {}

  async get(scope: Scope, refused?: string): Promise<string> {
    const key = `${scope.owner}/${scope.repo ?? ''}`.toLowerCase();
    const cached = this.#cache.get(key);
    if (cached && cached.reuseUntil > Date.now()) {
      const token = await cached.token;
      if (token !== refused) return token;
      // Another caller may have been refused too, and be replacing it already.
      if (this.#cache.get(key) !== cached) return this.get(scope);
    }
    const token = this.#issue(scope);
    this.#cache.set(key, { token, reuseUntil: Date.now() + REUSE_MS });
    token.catch(() => this.#cache.delete(key));
    return token;
  }

  /** Acts as the App itself, which makes no installation token. */
  async appClient(): Promise<Client> {
    return clientFor(this.apiUrl, await this.#signJwt(), 'an App that is active');
  }

  async #issue(scope: Scope): Promise<string> {
    const client = clientFor(this.apiUrl, await this.#signJwt(), 'an installation that is active');
    try {
      const { data } = await client.request(
        'POST /app/installations/{installation_id}/access_tokens',
        {
          installation_id: await findInstallation(client, scope),
          repositories: scope.repo ? [scope.repo] : undefined,
        },
      );
      return data.token;
    } catch (error) {
      if (hasStatus(error, 404) || hasStatus(error, 422)) {
        const where = [scope.owner, scope.repo].filter(Boolean).join('/');
        const message = `The GitHub App is not installed on ${where}, or that does not exist.`;
        throw new ConnectorError('operator', message, { code: 'not-installed' });
      }
      // A token that nobody received does no harm, and the call that needed it was never made.
      if (error instanceof ConnectorError && error.kind === 'uncertain') {
        throw new ConnectorError('retry', error.message, error.details);
      }
      throw error;
    }
  }

  async #signJwt(): Promise<string> {
    try {
      return (await createAppAuth(this.app)({ type: 'app' })).token;
    } catch {
      const message =
        "GITHUB_APP_ID and GITHUB_APP_PRIVATE_KEY must be an App's id and its PEM key.";
      throw new ConnectorError('operator', message);
    }
  }
}

async function findInstallation(client: Client, { owner, repo }: Scope): Promise<number> {
  const { data } = repo
    ? await client.request('GET /repos/{owner}/{repo}/installation', { owner, repo })
    : ((await client
        .request('GET /orgs/{org}/installation', { org: owner })
        .catch(undefinedIfMissing)) ??
      (await client.request('GET /users/{username}/installation', { username: owner })));
  return data.id;
}
