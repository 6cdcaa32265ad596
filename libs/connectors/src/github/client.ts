import { Octokit } from '@octokit/core';
import { paginateRest } from '@octokit/plugin-paginate-rest';
import { CALL_TIMEOUT_MS, ConnectorError } from '../errors';
import { translate } from './failures';

const PagingOctokit = Octokit.plugin(paginateRest);

export type Client = InstanceType<typeof PagingOctokit>;

/** Octokit with one token, a deadline, no retries, and its failures translated. */
export function clientFor(apiUrl: string, token: string, needs: string): Client {
  const client = new PagingOctokit({
    baseUrl: apiUrl,
    auth: token,
    userAgent: 'rookery',
    request: { fetch: fetchWhole },
  });
  client.hook.before('request', ({ url }) => {
    if (new URL(url, apiUrl).origin === new URL(apiUrl).origin) return;
    throw new ConnectorError('operator', 'GitHub linked to another host. Check GITHUB_API_URL.');
  });
  client.hook.error('request', (error) => {
    throw error instanceof ConnectorError ? error : translate(error, needs);
  });
  return client;
}

/** Octokit would take an answer that breaks off half-way for an empty one. */
async function fetchWhole(url: string, options: RequestInit): Promise<Response> {
  const response = await fetch(url, { ...options, signal: AbortSignal.timeout(CALL_TIMEOUT_MS) });
  await response.clone().arrayBuffer();
  return response;
}

export function splitName(fullName: string): { owner: string; repo: string } {
  const [, owner, repo] = /^(\w[\w-]*)\/(?!\.\.?$)([\w.-]+)$/.exec(fullName) ?? [];
  if (owner && repo) return { owner, repo };
  throw new ConnectorError('permanent', `${JSON.stringify(fullName)} is not an owner/name pair.`);
}
