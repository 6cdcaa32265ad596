import * as oauth from 'openid-client';
import { CALL_TIMEOUT_MS, ConnectorError } from '../errors';

export interface EntraApp {
  loginUrl: string;
  tenantId: string;
  clientId: string;
  clientSecret: string;
  /** The variables that hold the id and secret, for telling an operator what to check. */
  settingNames: string;
}

export interface UserTokens {
  accessToken: string;
  refreshToken: string;
}

/** What the callback must present again. It stays with the browser that began the sign-in. */
export interface SignInProof {
  state: string;
  codeVerifier: string;
}

const RENEW_EARLY_MS = 5 * 60_000;

export function entraConfiguration(app: Omit<EntraApp, 'settingNames'>): oauth.Configuration {
  const authority = `${app.loginUrl}/${app.tenantId}`;
  const server = {
    issuer: `${authority}/v2.0`,
    authorization_endpoint: `${authority}/oauth2/v2.0/authorize`,
    token_endpoint: `${authority}/oauth2/v2.0/token`,
  };
  const config = new oauth.Configuration(server, app.clientId, app.clientSecret);
  config.timeout = CALL_TIMEOUT_MS / 1000;
  // The settings allow http:// on loopback only.
  if (app.loginUrl.startsWith('http:')) oauth.allowInsecureRequests(config);
  return config;
}

/** Tokens from Microsoft Entra ID, for one app in one tenant. */
export class Entra {
  readonly #config: oauth.Configuration;
  readonly #appTokens = new Map<string, { token: Promise<string>; renewAt: number }>();

  constructor(private readonly app: EntraApp) {
    this.#config = entraConfiguration(app);
  }

  appToken(scope: string): Promise<string> {
    const cached = this.#appTokens.get(scope);
    if (cached && Date.now() < cached.renewAt) return cached.token;

    const entry = {
      renewAt: Infinity,
      token: this.#grant(() => oauth.clientCredentialsGrant(this.#config, { scope })).then(
        ({ access_token, expires_in = 0 }) => {
          entry.renewAt = Date.now() + expires_in * 1000 - RENEW_EARLY_MS;
          return access_token;
        },
        (error: unknown) => {
          entry.renewAt = 0;
          throw error;
        },
      ),
    };
    this.#appTokens.set(scope, entry);
    return entry.token;
  }

  /** Repeats `call` once with a new token if the cached one is refused. A 401 has had no effect. */
  async withAppToken<T>(scope: string, call: (token: string) => Promise<T>): Promise<T> {
    try {
      return await call(await this.appToken(scope));
    } catch (error) {
      if (!(error instanceof ConnectorError) || error.details.status !== 401) throw error;
      this.#appTokens.delete(scope);
      return call(await this.appToken(scope));
    }
  }

  async beginSignIn(redirectUri: string, scope: string): Promise<{ url: URL; proof: SignInProof }> {
    const proof = { state: oauth.randomState(), codeVerifier: oauth.randomPKCECodeVerifier() };
    const url = oauth.buildAuthorizationUrl(this.#config, {
      redirect_uri: redirectUri,
      scope,
      prompt: 'select_account',
      state: proof.state,
      code_challenge: await oauth.calculatePKCECodeChallenge(proof.codeVerifier),
      code_challenge_method: 'S256',
    });
    return { url, proof };
  }

  async finishSignIn(callback: URL, proof: SignInProof): Promise<UserTokens> {
    const checks = { expectedState: proof.state, pkceCodeVerifier: proof.codeVerifier };
    const tokens = await this.#grant(() =>
      oauth.authorizationCodeGrant(this.#config, callback, checks),
    );
    if (!tokens.refresh_token) {
      throw new ConnectorError(
        'operator',
        'Microsoft gave no refresh token. Allow offline_access.',
      );
    }
    return { accessToken: tokens.access_token, refreshToken: tokens.refresh_token };
  }

  /** Store the returned refresh token: the one passed in still dies 90 days after it was issued. */
  async refresh(refreshToken: string, scope: string): Promise<UserTokens> {
    const tokens = await this.#grant(() =>
      oauth.refreshTokenGrant(this.#config, refreshToken, { scope }),
    );
    return { accessToken: tokens.access_token, refreshToken: tokens.refresh_token ?? refreshToken };
  }

  async #grant<T>(request: () => Promise<T>): Promise<T> {
    try {
      return await request();
    } catch (error) {
      if (!(error instanceof oauth.ResponseBodyError) || error.status === 429) {
        throw new ConnectorError('retry', 'Microsoft Entra ID gave no token.');
      }
      const code = error.error;
      const reason = /AADSTS\d+/.exec(error.error_description ?? '')?.[0] ?? code;
      const remedy = needsSignIn(code) ? 'Sign in again.' : `Check ${this.app.settingNames}.`;
      throw new ConnectorError('operator', `Microsoft Entra ID refused (${reason}). ${remedy}`, {
        code,
      });
    }
  }
}

/** The account's grant has lapsed, or Conditional Access wants the person back. */
export function needsSignIn(code: string | undefined): boolean {
  return ['invalid_grant', 'interaction_required', 'consent_required'].includes(code ?? '');
}
