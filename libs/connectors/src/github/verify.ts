import { ConnectorError, undefinedIfMissing } from '../errors';
import type { GitHubOptions } from './api';
import { AppTokens } from './app-tokens';
import { clientFor, splitName } from './client';

export interface GitHubGrants {
  /** "the App", or a repository. */
  on: string;
  /** Such as `contents:write`. */
  permissions: string[];
  events: string[];
}

/**
 * Throws unless GitHub accepts the credentials, and an App is installed on each repository. Returns
 * what the App asks for, then what each installation has accepted. A token's grants cannot be read.
 */
export async function verifyGitHub(
  apiUrl: string,
  auth: GitHubOptions['auth'],
  repositories: string[],
): Promise<GitHubGrants[]> {
  if ('token' in auth) {
    await clientFor(apiUrl, auth.token, 'a valid token').request('GET /user');
    return [];
  }
  const client = await new AppTokens(apiUrl, auth).appClient();
  const ofApp = async (): Promise<GitHubGrants> =>
    grants('the App', (await client.request('GET /app')).data ?? {});
  const ofRepository = async (name: string): Promise<GitHubGrants> => {
    const found = await client
      .request('GET /repos/{owner}/{repo}/installation', splitName(name))
      .catch(undefinedIfMissing);
    if (found) return grants(name, found.data);
    throw new ConnectorError('operator', `Install the GitHub App on ${name}, or mend that name.`);
  };
  return Promise.all([ofApp(), ...repositories.map(ofRepository)]);
}

function grants(
  on: string,
  { permissions = {}, events = [] }: { permissions?: object; events?: string[] },
): GitHubGrants {
  return { on, events, permissions: Object.entries(permissions).map((entry) => entry.join(':')) };
}
