import {
  type GraphSettings,
  type PermissionKind,
  permissionsFor,
  type Policy,
  type Settings,
  type SlackSettings,
} from '@rookery/schemas';
import { verifyGitHub } from '../github';
import { Directory, GraphApi, TeamMembers } from '../graph';
import { SlackApi, socketUrl } from '../slack';

/** Each team or repository costs a call, and the console repeats these checks. */
const MOST_TARGETS = 10;

export async function probeSlack(slack: SlackSettings, policy: Policy): Promise<string> {
  const [{ workspaceId, scopes }, socket] = await Promise.all([
    new SlackApi(slack).identity(),
    slack.SLACK_APP_TOKEN && socketUrl(slack.SLACK_API_URL, slack.SLACK_APP_TOKEN),
  ]);
  const remedy = 'Update the app from "rookery setup slack", and reinstall it.';
  return sentences(
    `The bot token is good for the workspace ${workspaceId}.`,
    socket && 'The app token is good for Socket Mode.',
    compare(policy, 'slackScope', scopes, remedy),
  );
}

export async function probeGraph(settings: GraphSettings, policy: Policy): Promise<string> {
  const graph = new GraphApi(settings);
  const remedy = "Add that to the app registration's application permissions, with admin consent.";
  const lacks = compare(policy, 'graphApplication', await graph.grantedRoles(), remedy);
  const teams = policy.membership?.teams.slice(0, MOST_TARGETS) ?? [];
  await Promise.all([
    new Directory(graph).findByOtherMail('nobody@rookery.invalid'),
    // It finds nobody, but fails if there is no such team.
    ...teams.map(({ groupId }) => new TeamMembers(graph).find(groupId, groupId)),
  ]);
  return sentences('The directory can be read.', lacks);
}

export async function probeGitHub(
  github: NonNullable<Settings['github']>,
  policy: Policy,
): Promise<string> {
  const names = policy.coding?.repositories.flatMap(({ github }) => github ?? []) ?? [];
  const all = await verifyGitHub(github.GITHUB_API_URL, github.auth, names.slice(0, MOST_TARGETS));
  if (all.length === 0) return 'It accepts the token, whose permissions cannot be read.';
  const lacks = all.map(({ on, permissions, events }) => {
    const remedy = `Grant that to ${on}; "rookery setup github" lists it all.`;
    return sentences(
      compare(policy, 'githubPermission', permissions, remedy),
      github.GITHUB_WEBHOOK_SECRET && compare(policy, 'githubEvent', events, remedy),
    );
  });
  return sentences("It accepts the App's key.", lacks.find(Boolean));
}

/** Throws if something essential was not granted. Returns a remark on whatever else was not. */
function compare(
  policy: Policy,
  kind: PermissionKind,
  granted: string[] | undefined,
  remedy: string,
): string | undefined {
  if (!granted) return 'Its permissions could not be read.';
  const missing = permissionsFor(policy, kind).filter(
    ({ name, within = [] }) => ![name, ...within].some((each) => granted.includes(each)),
  );
  if (missing.length === 0) return undefined;
  const list = missing.map(({ name, purpose }) => `${name} (${purpose})`).join(', ');
  if (missing.some(({ essential }) => essential)) throw new Error(`It lacks ${list}. ${remedy}`);
  return `It does without ${list}.`;
}

function sentences(...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
