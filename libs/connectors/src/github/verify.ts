import type { GitHubOptions } from './api';
import { AppTokens } from './app-tokens';
import { clientFor } from './client';

/** Throws unless GitHub accepts the credentials. It needs no repository. */
export async function verifyGitHub(apiUrl: string, auth: GitHubOptions['auth']): Promise<void> {
  if ('token' in auth) await clientFor(apiUrl, auth.token, 'a valid token').request('GET /user');
  else await new AppTokens(apiUrl, auth).verify();
}
