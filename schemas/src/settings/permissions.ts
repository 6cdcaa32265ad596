import type { Policy } from './policy';

export const PERMISSION_KINDS = {
  slackScope: 'Slack scope',
  slackEvent: 'Slack event',
  teamsScope: 'Teams bot scope',
  teamsConsent: 'Teams, per team',
  graphApplication: 'Graph, application',
  graphDelegated: 'Graph, delegated',
  githubPermission: 'GitHub permission',
  githubEvent: 'GitHub event',
} as const;
export type PermissionKind = keyof typeof PERMISSION_KINDS;

/** A job, or a part of the policy that asks for something more. */
type Use = 'all' | 'membership' | 'coding' | 'backlog' | 'analytics' | 'slackGroups';

export interface Permission {
  name: string;
  purpose: string;
  /** These cannot work without it. */
  needs?: Use[];
  /** These work without it, but lose what `purpose` names. */
  helps?: Use[];
  /** Wider grants that include it. */
  within?: string[];
}

/** The one source of the manifests, the Azure script, the connection checks and the manual's table. */
// prettier-ignore
export const PERMISSIONS: Record<PermissionKind, Permission[]> = {
  slackScope: [
    { name: 'app_mentions:read', needs: ['all'], purpose: 'hearing mentions' },
    { name: 'chat:write', needs: ['all'], purpose: 'replies and cards' },
    { name: 'users:read', needs: ['all'], purpose: 'knowing who wrote' },
    { name: 'users:read.email', needs: ['all'], purpose: 'matching people by address' },
    { name: 'usergroups:read', needs: ['slackGroups'], purpose: 'members of user groups' },
    { name: 'channels:history', needs: ['analytics'], helps: ['membership', 'coding'], purpose: 'read-back and threads in public channels' },
    { name: 'groups:history', helps: ['membership', 'coding'], purpose: 'read-back and threads in private channels' },
    { name: 'channels:read', needs: ['analytics'], purpose: "a channel's name and members" },
    { name: 'im:write', needs: ['analytics'], purpose: 'sending reports to owners' },
  ],
  slackEvent: [
    { name: 'app_mention', needs: ['all'], purpose: 'mentions' },
    { name: 'message.channels', needs: ['analytics'], helps: ['coding'], purpose: 'messages with no mention' },
    { name: 'message.groups', helps: ['coding'], purpose: 'the same, in private channels' },
  ],
  teamsScope: [
    { name: 'team', needs: ['all'], purpose: 'working in channels' },
    { name: 'personal', needs: ['analytics'], helps: ['membership', 'coding'], purpose: 'reports and private notices' },
  ],
  teamsConsent: [
    { name: 'ChannelMessage.Read.Group', needs: ['analytics'], helps: ['membership', 'coding'], purpose: 'read-back, and messages with no mention' },
  ],
  graphApplication: [
    { name: 'User.Read.All', needs: ['all'], purpose: 'finding people', within: ['User.ReadWrite.All', 'Directory.Read.All', 'Directory.ReadWrite.All'] },
    { name: 'TeamMember.ReadWrite.All', needs: ['membership'], purpose: 'adding and removing members' },
    { name: 'User.Invite.All', helps: ['membership'], purpose: 'inviting guests', within: ['User.ReadWrite.All', 'Directory.ReadWrite.All'] },
  ],
  graphDelegated: [
    { name: 'openid', helps: ['all'], purpose: 'signing in to the console' },
    { name: 'profile', helps: ['all'], purpose: 'signing in to the console' },
    { name: 'User.Read', helps: ['all'], purpose: 'signing in, and linking an account' },
    { name: 'TeamMember.ReadWrite.All', helps: ['membership'], purpose: 'adding guests, as a linked owner' },
    { name: 'offline_access', helps: ['membership'], purpose: 'keeping that account linked' },
  ],
  githubPermission: [
    { name: 'metadata:read', needs: ['coding'], purpose: 'listing repositories' },
    { name: 'contents:write', needs: ['coding'], purpose: 'fetching and pushing' },
    { name: 'pull_requests:write', needs: ['coding'], purpose: 'pull requests and their comments' },
    { name: 'checks:read', needs: ['coding'], purpose: 'watching checks', within: ['checks:write'] },
    { name: 'statuses:read', needs: ['coding'], purpose: 'watching commit statuses', within: ['statuses:write'] },
    { name: 'actions:read', helps: ['coding'], purpose: 'logs of failed jobs', within: ['actions:write'] },
    { name: 'issues:read', helps: ['coding'], purpose: 'subscribing to plain comments', within: ['issues:write'] },
  ],
  githubEvent: [
    { name: 'pull_request_review', helps: ['coding'], purpose: 'steering by a review' },
    { name: 'pull_request_review_comment', helps: ['coding'], purpose: 'steering by a comment on the diff' },
    { name: 'issue_comment', helps: ['coding'], purpose: 'steering by a plain comment' },
    { name: 'push', helps: ['backlog'], purpose: 'scanning on a push' },
    { name: 'pull_request', helps: ['backlog'], purpose: 'hearing of a merge at once' },
  ],
};

/** What this policy has a use for. `essential` is false where Rookery can do without. */
export function permissionsFor(
  policy: Policy,
  kind: PermissionKind,
): (Permission & { essential: boolean })[] {
  const inUse = usesOf(policy);
  const anyOf = (uses: Use[] = []): boolean => uses.some((use) => inUse[use]);
  return PERMISSIONS[kind]
    .filter(({ needs, helps }) => anyOf(needs) || anyOf(helps))
    .map((permission) => ({ ...permission, essential: anyOf(permission.needs) }));
}

export function permissionNames(policy: Policy, kind: PermissionKind): string[] {
  return permissionsFor(policy, kind).map(({ name }) => name);
}

function usesOf({ membership, coding, backlog, analytics }: Policy): Record<Use, boolean> {
  const deciders = (membership?.teams ?? []).flatMap((team) => [
    team.approvers,
    team.escalation?.to,
  ]);
  return {
    all: true,
    membership: Boolean(membership),
    coding: Boolean(coding),
    backlog: Boolean(backlog),
    analytics: Boolean(analytics),
    slackGroups: [...deciders, coding?.allow].some((who) => who?.slackGroups.length),
  };
}
