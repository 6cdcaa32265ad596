import type { GraphSettings, Holder, OidcSettings, Settings } from '@rookery/schemas';
import * as oauth from 'openid-client';
import { entraConfiguration } from '../entra';
import { CALL_TIMEOUT_MS, ConnectorError } from '../errors';
import { Directory, GraphApi, holderOf, toHolder } from '../graph';
import { type OidcProof, RelyingParty } from './relying-party';

export interface IdentityProvider {
  begin(): Promise<{ url: URL; proof: OidcProof }>;
  finish(query: URLSearchParams, proof: OidcProof): Promise<Holder>;
}

/** The issuer that the OIDC_* settings name or, without them, the Microsoft tenant. */
export function identityProvider(
  { oidc, graph }: Pick<Settings, 'oidc' | 'graph'>,
  redirectUri: string,
): IdentityProvider | undefined {
  if (oidc) return otherIssuer(oidc, graph, redirectUri);
  return graph && entra(graph, redirectUri);
}

/** Entra does not vouch for `email` or `preferred_username`, so addresses come from the directory. */
function entra(settings: GraphSettings, redirectUri: string): IdentityProvider {
  const config = entraConfiguration({
    loginUrl: settings.MS_LOGIN_URL,
    tenantId: settings.MS_TENANT_ID,
    clientId: settings.MS_CLIENT_ID,
    clientSecret: settings.MS_CLIENT_SECRET,
  });
  const party = new RelyingParty(async () => config, {
    redirect_uri: redirectUri,
    scope: 'openid profile User.Read',
  });
  const directory = new Directory(new GraphApi(settings));
  return {
    begin: () => party.begin(),
    async finish(query, proof) {
      const { claims, accessToken } = await party.finish(query, proof);
      const user = await directory.signedInUser(accessToken);
      if (claims.tid !== settings.MS_TENANT_ID || claims.oid !== user.directoryId || user.disabled)
        throw new ConnectorError('permanent', 'The account is not an active one of this tenant.');
      return toHolder(user);
    },
  };
}

function otherIssuer(
  settings: OidcSettings,
  graph: GraphSettings | undefined,
  redirectUri: string,
): IdentityProvider {
  const party = new RelyingParty(() => discover(settings), {
    redirect_uri: redirectUri,
    scope: 'openid profile email',
  });
  return {
    begin: () => party.begin(),
    async finish(query, proof) {
      const signedIn = await party.finish(query, proof);
      // Some issuers keep the profile out of the ID token.
      const { email, email_verified, name } =
        signedIn.claims.email_verified === undefined
          ? await party.userInfo(signedIn)
          : signedIn.claims;
      // Many let a person type any address into their own profile.
      if (typeof email !== 'string' || email_verified !== true)
        throw new ConnectorError('permanent', 'The identity provider has not verified an address.');
      // ASCII only: the Kelvin sign would otherwise become a "k", and match someone else.
      const address = email.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
      return holderOf({ email: address, name: typeof name === 'string' ? name : address }, graph);
    },
  };
}

function discover(settings: OidcSettings): Promise<oauth.Configuration> {
  const issuer = new URL(settings.OIDC_ISSUER);
  // The settings allow http:// on loopback only.
  const insecure = issuer.protocol === 'http:' ? [oauth.allowInsecureRequests] : [];
  return oauth.discovery(issuer, settings.OIDC_CLIENT_ID, settings.OIDC_CLIENT_SECRET, undefined, {
    timeout: CALL_TIMEOUT_MS / 1000,
    execute: [...insecure, oauth.enableNonRepudiationChecks],
  });
}
