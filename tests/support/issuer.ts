import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

/** The least of an OpenID provider that is not Entra. It vouches for whatever `claims` holds. */
export async function startIssuer() {
  const { publicKey, privateKey } = await generateKeyPair('RS256');
  let nonce: string | null;
  const answers: Record<string, () => Promise<object>> = {
    '/.well-known/openid-configuration': async () => ({
      issuer: url,
      authorization_endpoint: `${url}/authorize`,
      token_endpoint: `${url}/token`,
      userinfo_endpoint: `${url}/userinfo`,
      jwks_uri: `${url}/keys`,
    }),
    '/keys': async () => ({ keys: [await exportJWK(publicKey)] }),
    '/userinfo': async () => ({ sub: 'someone', ...issuer.profile }),
    '/token': async () => ({
      token_type: 'Bearer',
      access_token: 'made-up',
      id_token: await new SignJWT({
        iss: url,
        aud: 'rookery',
        sub: 'someone',
        nonce,
        ...issuer.claims,
      })
        .setProtectedHeader({ alg: 'RS256' })
        .setIssuedAt()
        .setExpirationTime('5m')
        .sign(privateKey),
    }),
  };
  const server = createServer(async (request, response) => {
    const { pathname, searchParams: query } = new URL(request.url!, url);
    if (pathname === '/authorize') {
      nonce = query.get('nonce');
      const location = `${query.get('redirect_uri')}?code=made-up&state=${query.get('state')}`;
      return response.writeHead(302, { location }).end();
    }
    response.setHeader('content-type', 'application/json');
    response.end(JSON.stringify(await answers[pathname]!()));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const issuer = {
    settings: { OIDC_ISSUER: url, OIDC_CLIENT_ID: 'rookery', OIDC_CLIENT_SECRET: 'made-up-secret' },
    claims: {},
    profile: {},
    close: () => server.close().closeAllConnections(),
  };
  return issuer;
}
