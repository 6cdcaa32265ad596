import { ConnectorError } from '../errors';
import { AppTokens, type Scope } from './app-tokens';
import { clientFor, type Client } from './client';
import { hasStatus } from './failures';

/** GitHub may refuse a new installation token for a few seconds. */
const NEW_TOKEN_WAIT_MS = 5000;

export interface GitHubOptions {
  /** Such as `https://api.github.com`. */
  apiUrl: string;
  /** Where repositories are cloned from, such as `https://github.com`. */
  serverUrl: string;
  auth: { token: string } | { appId: string; privateKey: string };
}

/** GitHub's REST API, as an App or as the owner of a token. */
export class GitHubApi {
  readonly #url: string;
  readonly #tokens: AppTokens | string;

  constructor({ apiUrl, auth }: GitHubOptions) {
    this.#url = apiUrl.replace(/\/+$/, '');
    this.#tokens = 'token' in auth ? auth.token : new AppTokens(this.#url, auth);
  }

  get isApp(): boolean {
    return this.#tokens instanceof AppTokens;
  }

  async token(scope: Scope, refused?: string): Promise<string> {
    return this.#tokens instanceof AppTokens ? this.#tokens.get(scope, refused) : this.#tokens;
  }

  /** `permission` is the one to name if GitHub refuses. After a 401, `send` is run again. */
  async call<T>(
    scope: Scope,
    permission: string,
    send: (client: Client) => Promise<T>,
  ): Promise<T> {
    const attempt = (token: string) =>
      send(clientFor(this.#url, token, `the "${permission}" permission`));
    const token = await this.token(scope);
    try {
      return await attempt(token);
    } catch (error) {
      if (!this.isApp || !hasStatus(error, 401)) throw error;
    }
    return attempt(await this.token(scope, token)).catch((error: unknown) => {
      if (!hasStatus(error, 401)) throw error;
      const details = { status: 401, retryAfterMs: NEW_TOKEN_WAIT_MS };
      throw new ConnectorError('retry', 'GitHub refused a token that it had just issued.', details);
    });
  }
}
