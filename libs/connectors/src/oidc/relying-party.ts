import * as oauth from 'openid-client';
import { ConnectorError } from '../errors';

/** What the callback must match. It stays with the browser that began the sign-in. */
export interface OidcProof {
  state: string;
  nonce: string;
  codeVerifier: string;
}

export interface SignedIn {
  claims: oauth.IDToken;
  accessToken: string;
}

/** The authorization code flow, with state, a nonce and PKCE. */
export class RelyingParty {
  #config: oauth.Configuration | undefined;

  constructor(
    private readonly configure: () => Promise<oauth.Configuration>,
    private readonly request: { redirect_uri: string; scope: string },
  ) {}

  async begin(): Promise<{ url: URL; proof: OidcProof }> {
    const proof = {
      state: oauth.randomState(),
      nonce: oauth.randomNonce(),
      codeVerifier: oauth.randomPKCECodeVerifier(),
    };
    const challenge = await oauth.calculatePKCECodeChallenge(proof.codeVerifier);
    const url = await this.#withProvider(async (config) =>
      oauth.buildAuthorizationUrl(config, {
        ...this.request,
        state: proof.state,
        nonce: proof.nonce,
        code_challenge: challenge,
        code_challenge_method: 'S256',
      }),
    );
    return { url, proof };
  }

  /** Checks the ID token's issuer, audience, expiry and nonce. */
  async finish(query: URLSearchParams, proof: OidcProof): Promise<SignedIn> {
    const tokens = await this.#withProvider((config) =>
      oauth.authorizationCodeGrant(config, new URL(`${this.request.redirect_uri}?${query}`), {
        expectedState: proof.state,
        expectedNonce: proof.nonce,
        pkceCodeVerifier: proof.codeVerifier,
      }),
    );
    const claims = tokens.claims();
    if (!claims) throw new ConnectorError('operator', 'The identity provider gave no ID token.');
    return { claims, accessToken: tokens.access_token };
  }

  userInfo({ claims, accessToken }: SignedIn): Promise<oauth.UserInfoResponse> {
    return this.#withProvider((config) => oauth.fetchUserInfo(config, accessToken, claims.sub));
  }

  async #withProvider<T>(call: (config: oauth.Configuration) => Promise<T>): Promise<T> {
    try {
      return await call((this.#config ??= await this.configure()));
    } catch (error) {
      throw new ConnectorError('operator', `OpenID Connect failed: ${reasonOf(error)}.`);
    }
  }
}

/** Only words: the error itself carries whole responses, tokens included. */
function reasonOf(error: unknown): string {
  if (error instanceof oauth.ResponseBodyError || error instanceof oauth.AuthorizationResponseError)
    return /AADSTS\d+/.exec(error.error_description ?? '')?.[0] ?? error.error.slice(0, 100);
  if (!(error instanceof Error)) return 'no answer';
  return error.cause instanceof Error ? error.cause.message : error.message;
}
