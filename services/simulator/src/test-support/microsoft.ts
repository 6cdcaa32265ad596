import { Client, HTTPMessageHandler, type Middleware } from '@microsoft/microsoft-graph-client';
import { ConnectorClient, TokenCredentials } from 'botframework-connector';
import * as oidc from 'openid-client';
import type { Person, Simulator } from '../index';

export function connectorClient(sim: Simulator, token: string): ConnectorClient {
  const baseUri = sim.environment.teams.TEAMS_SERVICE_URL;
  return new ConnectorClient(new TokenCredentials(token), { baseUri });
}

export function graphClient(sim: Simulator, token: string): Client {
  const http = new HTTPMessageHandler();
  // The SDK's own middleware sends no token to an http:// address.
  const middleware: Middleware = {
    execute(context) {
      const headers = { ...context.options?.headers, authorization: `Bearer ${token}` };
      return http.execute(Object.assign(context, { options: { ...context.options, headers } }));
    },
  };
  return Client.initWithMiddleware({ baseUrl: sim.environment.graph.MS_GRAPH_URL, middleware });
}

export function entraClient(sim: Simulator): oidc.Configuration {
  const { MS_LOGIN_URL, MS_TENANT_ID, MS_CLIENT_ID, MS_CLIENT_SECRET } = sim.environment.graph;
  const tenant = `${MS_LOGIN_URL}/${MS_TENANT_ID}`;
  const endpoints = {
    issuer: `${tenant}/v2.0`,
    authorization_endpoint: `${tenant}/oauth2/v2.0/authorize`,
    token_endpoint: `${tenant}/oauth2/v2.0/token`,
  };
  const client = new oidc.Configuration(endpoints, MS_CLIENT_ID, MS_CLIENT_SECRET);
  oidc.allowInsecureRequests(client);
  return client;
}

/** Signs the person in, and returns a way to redeem the resulting code. */
export async function authorize(sim: Simulator, person: Person) {
  const client = entraClient(sim);
  const verifier = oidc.randomPKCECodeVerifier();
  const start = oidc.buildAuthorizationUrl(client, {
    redirect_uri: `${sim.url}/callback`,
    scope: 'openid offline_access TeamMember.ReadWrite.All',
    code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
    state: 'some-state',
  });
  const { url } = await sim.entra.signIn(start.href, person);
  return (pkceCodeVerifier = verifier) =>
    oidc.authorizationCodeGrant(client, new URL(url), {
      pkceCodeVerifier,
      expectedState: 'some-state',
    });
}
