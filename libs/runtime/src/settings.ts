import {
  anthropicEnvironment,
  type CodingPolicy,
  coreEnvironment,
  discordEnvironment,
  githubEnvironment,
  mailEnvironment,
  type MembershipPolicy,
  graphEnvironment,
  oidcEnvironment,
  planeEnvironment,
  daytonaEnvironment,
  sandboxesUsed,
  type Policy,
  SERVICE_CREDENTIALS,
  type Settings,
  slackEnvironment,
  teamsBotEnvironment,
  teamsWebhookEnvironment,
  telegramEnvironment,
} from '@rookery/schemas';
import type { ZodType } from 'zod';
import { InputError } from './input-error';

export type Environment = Record<string, string | undefined>;

/** Validates the environment once. Problems name the variable, never its value. */
export function readSettings(environment: Environment): Settings {
  const problems: string[] = [];
  const read = <T>(schema: ZodType<T>): T | undefined => {
    const { data, error } = schema.safeParse(environment);
    for (const { path, message } of error?.issues ?? []) {
      problems.push(`${String(path[0])} ${message}`);
    }
    return data;
  };
  const readService = <T>(name: keyof typeof SERVICE_CREDENTIALS, schema: ZodType<T>) =>
    SERVICE_CREDENTIALS[name].some((variable) => environment[variable] !== undefined)
      ? read(schema)
      : undefined;

  const core = read(coreEnvironment);
  const services = {
    slack: readService('slack', slackEnvironment),
    teamsBot: readService('teamsBot', teamsBotEnvironment),
    teamsWebhook: readService('teamsWebhook', teamsWebhookEnvironment),
    discord: readService('discord', discordEnvironment),
    telegram: readService('telegram', telegramEnvironment),
    graph: readService('graph', graphEnvironment),
    oidc: readService('oidc', oidcEnvironment),
    anthropic: readService('anthropic', anthropicEnvironment),
    plane: readService('plane', planeEnvironment),
    daytona: readService('daytona', daytonaEnvironment),
    github: readService('github', githubEnvironment),
    mail: readService('mail', mailEnvironment),
  };
  if (services.oidc && core && !core.ROOKERY_PUBLIC_URL)
    problems.push('ROOKERY_PUBLIC_URL is not set, and OIDC_ISSUER needs it');
  if (!core || problems.length > 0)
    throw InputError.listing('The settings are not valid:', problems);
  return { ...core, ...services };
}

/** Refuses a policy that relies on a service with no credentials, before anyone's request does. */
export function checkPolicyFitsSettings(policy: Policy, settings: Settings): void {
  const problems = [
    ...(policy.membership ? membershipNeeds(policy.membership, settings) : []),
    ...(policy.coding ? codingNeeds(policy.coding, settings) : []),
    ...backlogNeeds(policy, settings),
    ...analyticsNeeds(policy, settings),
    ...journeyNeeds(policy, settings),
  ];
  if (problems.length > 0) {
    throw InputError.listing(`${settings.ROOKERY_CONFIG} does not fit the settings:`, problems);
  }
}

function* membershipNeeds({ teams }: MembershipPolicy, settings: Settings): Generator<string> {
  if (!settings.graph) yield 'membership needs MS_CLIENT_ID and MS_CLIENT_SECRET';
  for (const { name, approvalChannel, approvers, escalation } of teams) {
    const inTeams = approvalChannel && 'team' in approvalChannel;
    const usesGroups = approvers.slackGroups.length + (escalation?.to.slackGroups.length ?? 0) > 0;
    if (inTeams && !settings.teamsBot) {
      yield `${name} is approved in Teams, which needs BOT_ID and BOT_PASSWORD`;
    } else if (inTeams && usesGroups) {
      yield `${name} is approved in Teams, where slackGroups cannot press its buttons`;
    } else if (!inTeams && !settings.slack) {
      yield `${name} is approved in Slack, which needs SLACK_BOT_TOKEN`;
    } else if (!approvalChannel && !settings.slack?.SLACK_ADMIN_CHANNEL_ID) {
      yield `${name} needs an approvalChannel, or SLACK_ADMIN_CHANNEL_ID`;
    }
  }
}

function* backlogNeeds({ backlog }: Policy, settings: Settings): Generator<string> {
  for (const { name, channel } of backlog?.repositories ?? []) {
    if (channel && 'slack' in channel && !settings.slack)
      yield `the backlog of ${name} has a channel in Slack, which needs SLACK_BOT_TOKEN`;
    if (channel && 'team' in channel && !settings.teamsBot)
      yield `the backlog of ${name} has a channel in Teams, which needs BOT_ID and BOT_PASSWORD`;
  }
}

function* codingNeeds(policy: CodingPolicy, settings: Settings): Generator<string> {
  const { organisation, repositories, tracker } = policy;
  if (!settings.anthropic) yield 'coding needs ANTHROPIC_API_KEY';
  if (sandboxesUsed(policy).includes('daytona') && !settings.daytona)
    yield 'the sandbox daytona needs DAYTONA_API_KEY';
  if (tracker && !settings.plane) yield 'coding.tracker needs PLANE_API_KEY';
  if (!settings.github && (organisation || repositories.some(({ github }) => github))) {
    yield 'repositories on GitHub need GITHUB_TOKEN, or GITHUB_APP_ID and GITHUB_APP_PRIVATE_KEY';
  }
}

function* analyticsNeeds({ analytics, admins }: Policy, settings: Settings): Generator<string> {
  if (analytics && admins.length === 0) yield 'analytics needs admins, to enable its channels';
  for (const key of ['reportModel', 'refineModel'] as const) {
    if (analytics?.[key] && !settings.anthropic) yield `analytics.${key} needs ANTHROPIC_API_KEY`;
  }
}

function* journeyNeeds({ journeys, coding }: Policy, settings: Settings): Generator<string> {
  for (const [name, { repository, reportTo }] of Object.entries(journeys?.schedules ?? {})) {
    if (!coding?.repositories.some((each) => each.name === repository))
      yield `the journey ${name} needs a repository named ${repository} in coding.repositories`;
    if ('slack' in reportTo && !settings.slack)
      yield `the journey ${name} reports to Slack, which needs SLACK_BOT_TOKEN`;
    if ('team' in reportTo && !settings.teamsBot)
      yield `the journey ${name} reports to Teams, which needs BOT_ID and BOT_PASSWORD`;
  }
}

export function secretsIn(settings: Settings): string[] {
  const smtpPassword = URL.parse(settings.mail?.SMTP_URL ?? '')?.password ?? '';
  return [
    URL.parse(settings.DATABASE_URL)?.password,
    ...settings.ROOKERY_ENCRYPTION_KEYS.map((entry) => entry.split(':')[1]),
    settings.TEMPORAL_API_KEY,
    settings.slack?.SLACK_BOT_TOKEN,
    settings.slack?.SLACK_SIGNING_SECRET,
    settings.slack?.SLACK_APP_TOKEN,
    settings.teamsBot?.BOT_PASSWORD,
    settings.discord?.DISCORD_BOT_TOKEN,
    settings.telegram?.TELEGRAM_BOT_TOKEN,
    settings.telegram?.TELEGRAM_WEBHOOK_SECRET,
    settings.graph?.MS_CLIENT_SECRET,
    settings.oidc?.OIDC_CLIENT_SECRET,
    settings.anthropic?.ANTHROPIC_API_KEY,
    settings.plane?.PLANE_API_KEY,
    settings.daytona?.DAYTONA_API_KEY,
    settings.github?.GITHUB_TOKEN,
    settings.github?.GITHUB_APP_PRIVATE_KEY,
    settings.github?.GITHUB_WEBHOOK_SECRET,
    smtpPassword,
    decodeURIComponent(smtpPassword),
    ...(settings.teamsWebhook?.TEAMS_WEBHOOK_SECRETS ?? []),
  ].filter((secret): secret is string => Boolean(secret));
}
