import type { World } from '../core/world';
import type { Person } from '../directory/cast';
import { prefixes } from '../environment';
import { authorize } from './authorize-endpoint';
import { browseSignIn, type Visit } from './browser';
import { dialect } from './errors';
import { TokenEndpoint } from './token-endpoint';
import type { Tokens } from './tokens';

export interface EntraSimulator {
  /** Every authorization code, access token and refresh token, to search logs for. */
  readonly issuedTokens: string[];
  readonly appRoles: Tokens['appRoles'];
  signIn(startUrl: string, person: Person): Promise<Visit>;
  /** Access tokens already issued live out their hour. */
  revokeRefreshTokens(): void;
}

export function simulateEntra(world: World, tokens: Tokens): EntraSimulator {
  const tokenEndpoint = new TokenEndpoint(world, tokens);
  world.gateway.serve(`${prefixes.entra}/:tenant/oauth2/v2.0`, dialect, [
    {
      operation: 'entra.authorize',
      method: 'GET',
      path: '/authorize',
      handle: (request) => authorize(request, world.directory, tokens),
    },
    {
      operation: 'entra.token',
      method: 'POST',
      path: '/token',
      handle: (request) => tokenEndpoint.handle(request),
    },
  ]);
  return {
    get issuedTokens() {
      return tokens.all;
    },
    appRoles: tokens.appRoles,
    signIn: (startUrl, { directoryId, email }) =>
      browseSignIn(startUrl, world.directory.find('directoryId', directoryId)?.upn ?? email),
    revokeRefreshTokens: () => tokens.revoke('refresh'),
  };
}
