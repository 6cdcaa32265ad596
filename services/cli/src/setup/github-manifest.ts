import { permissionNames, type Policy } from '@rookery/schemas';
import { BRAND } from './brand';

export interface GitHubManifest {
  name: string;
  description: string;
  url: string;
  public: false;
  hook_attributes?: { url: string; active: true };
  default_permissions: Record<string, string>;
  default_events: string[];
}

interface Owner {
  serverUrl: string;
  /** Absent for a personal account. */
  organisation?: string;
}

/** Without a `url` the App has no webhook, so comments on a pull request steer nothing. */
export function githubManifest(policy: Policy, owner: Owner, url?: string): GitHubManifest {
  const { serverUrl, organisation } = owner;
  const permissions = permissionNames(policy, 'githubPermission').map((name) => name.split(':'));
  return {
    // A name is unique across GitHub, and at most 34 characters long.
    name: (organisation ? `${BRAND.name} for ${organisation}` : BRAND.name).slice(0, 34),
    description: BRAND.summary,
    url: url ?? `${serverUrl}/${organisation ?? ''}`,
    public: false,
    ...(url && { hook_attributes: { url: `${url}/api/github/events`, active: true } }),
    default_permissions: Object.fromEntries(permissions),
    default_events: url ? permissionNames(policy, 'githubEvent') : [],
  };
}

/** GitHub's form for a new App, filled in. Posting the manifest itself needs a server to return to. */
export function registrationLink(
  manifest: GitHubManifest,
  { serverUrl, organisation }: Owner,
): string {
  const { name, description, url, hook_attributes: hook } = manifest;
  const query = new URLSearchParams({
    name,
    description,
    url,
    public: 'false',
    webhook_active: String(Boolean(hook)),
    ...(hook && { webhook_url: hook.url }),
    ...manifest.default_permissions,
  });
  for (const event of manifest.default_events) query.append('events[]', event);
  const account = organisation ? `/organizations/${encodeURIComponent(organisation)}` : '';
  return `${serverUrl}${account}/settings/apps/new?${query}`;
}
