import { z } from 'zod';
import {
  discordEnvironment,
  type DiscordSettings,
  telegramEnvironment,
  type TelegramSettings,
} from './chat-environment';
import { coreEnvironment } from './core-environment';
import {
  baseUrl,
  isMailAddress,
  list,
  lowerRequired,
  privateKeyPem,
  required,
  safeUrl,
} from './environment-fields';

const tenantId = lowerRequired
  .pipe(z.guid("must be the tenant's GUID"))
  .describe("The Microsoft tenant's GUID.");
const loginUrl = baseUrl
  .default('https://login.microsoftonline.com')
  .describe('Where tokens come from.');

const chatTenant = {
  MS_TENANT_ID: tenantId,
  BOT_TENANT_ID: tenantId
    .optional()
    .describe('Overrides it for Teams, where only one of Teams and Graph is simulated.'),
};

/** Teams and Graph share a tenant, except where one of the two is simulated. */
function withChatTenant<T extends { MS_TENANT_ID: string; BOT_TENANT_ID?: string }>(
  settings: T,
): T {
  return { ...settings, MS_TENANT_ID: settings.BOT_TENANT_ID ?? settings.MS_TENANT_ID };
}

export const slackEnvironment = z
  .object({
    SLACK_BOT_TOKEN: required.describe('The bot token, `xoxb-…`.'),
    SLACK_SIGNING_SECRET: required
      .optional()
      .describe('Verifies the webhooks. Required, unless `SLACK_APP_TOKEN` is set.'),
    SLACK_APP_TOKEN: required
      .startsWith('xapp-', 'must be an app-level token (xapp-…)')
      .optional()
      .describe('An app-level token, `xapp-…`. It turns Socket Mode on, and the webhooks off.'),
    SLACK_ADMIN_CHANNEL_ID: required.optional().describe('Where approval cards go by default.'),
    SLACK_API_URL: baseUrl.default('https://slack.com/api').describe('The Web API.'),
  })
  .refine((slack) => (slack.SLACK_SIGNING_SECRET ?? slack.SLACK_APP_TOKEN) !== undefined, {
    path: ['SLACK_SIGNING_SECRET'],
    message: 'is not set (or, for Socket Mode, SLACK_APP_TOKEN)',
  });

export const teamsBotEnvironment = z
  .object({
    BOT_ID: lowerRequired.describe("The single-tenant bot's app id."),
    BOT_PASSWORD: required.describe('Its client secret.'),
    ...chatTenant,
    BOT_LOGIN_URL: loginUrl,
    BOT_OPENID_METADATA_URL: baseUrl
      .default('https://login.botframework.com/v1/.well-known/openidconfiguration')
      .describe("Where the Bot Framework's signing keys are listed."),
    TEAMS_SERVICE_URL: baseUrl
      .default('https://smba.trafficmanager.net/teams')
      .describe('For channels that Rookery posts in without having been written to there.'),
  })
  .transform(withChatTenant);

export const teamsWebhookEnvironment = z
  .object({
    TEAMS_WEBHOOK_SECRETS: list
      .pipe(
        z
          .array(z.base64('must be base64 security tokens').min(16, 'is too short'))
          .min(1, 'is empty'),
      )
      .describe('One security token for each outgoing webhook, separated by commas.'),
    ...chatTenant,
  })
  .transform(withChatTenant);

export const graphEnvironment = z.object({
  MS_CLIENT_ID: required.describe('The app registration that calls Graph and signs people in.'),
  MS_CLIENT_SECRET: required.describe('Its client secret.'),
  MS_TENANT_ID: tenantId,
  MS_LOGIN_URL: loginUrl,
  MS_GRAPH_URL: baseUrl.default('https://graph.microsoft.com').describe('Microsoft Graph.'),
});

export const oidcEnvironment = z.object({
  // As it is given: to an issuer, a final slash matters.
  OIDC_ISSUER: safeUrl.describe('An OpenID Connect provider to sign in with, in place of Entra.'),
  OIDC_CLIENT_ID: required.describe("Rookery's client id there."),
  OIDC_CLIENT_SECRET: required.describe('Its secret.'),
});

export const anthropicEnvironment = z.object({
  ANTHROPIC_API_KEY: required.describe('For coding, and for the models of analytics.'),
  ANTHROPIC_BASE_URL: baseUrl.default('https://api.anthropic.com').describe('The Messages API.'),
});

export const githubEnvironment = z
  .object({
    GITHUB_TOKEN: required.optional().describe('A personal access token, in place of an App.'),
    GITHUB_APP_ID: required.optional().describe('A GitHub App.'),
    GITHUB_APP_PRIVATE_KEY: privateKeyPem
      .optional()
      .describe('Its key, in PEM. In a file of variables, leave the line breaks out.'),
    GITHUB_WEBHOOK_SECRET: required
      .optional()
      .describe("Needed for every webhook: review comments, and the backlog's pushes and merges."),
    GITHUB_API_URL: baseUrl.default('https://api.github.com').describe('For GitHub Enterprise.'),
    GITHUB_SERVER_URL: baseUrl.default('https://github.com').describe('For GitHub Enterprise.'),
  })
  .transform((settings, context) => {
    const {
      GITHUB_TOKEN: token,
      GITHUB_APP_ID: appId,
      GITHUB_APP_PRIVATE_KEY: privateKey,
    } = settings;
    if (appId && privateKey) return { ...settings, auth: { appId, privateKey } };
    if (token && !appId && !privateKey) return { ...settings, auth: { token } };
    const missing = appId ? 'GITHUB_APP_PRIVATE_KEY' : 'GITHUB_APP_ID';
    context.addIssue({ code: 'custom', path: [missing], message: 'is not set' });
    return z.NEVER;
  });

export const planeEnvironment = z.object({
  PLANE_API_KEY: required.describe('A personal access token of a member of the project.'),
  PLANE_API_URL: baseUrl.default('https://api.plane.so').describe('For a Plane that you host.'),
});

export const daytonaEnvironment = z.object({
  DAYTONA_API_KEY: required.describe('A key that may create and delete sandboxes.'),
  DAYTONA_API_URL: baseUrl
    .default('https://app.daytona.io/api')
    .describe('For a Daytona that you host.'),
  DAYTONA_TARGET: required.optional().describe("The region. Default: the organisation's."),
});

function isSmtpUrl(value: string): boolean {
  const url = URL.parse(value);
  if (!url?.hostname || !/^smtps?:$/.test(url.protocol)) return false;
  try {
    decodeURIComponent(`${url.username}:${url.password}`);
  } catch {
    return false;
  }
  return url.pathname.length <= 1 && !url.search && !url.hash;
}

export const mailEnvironment = z.object({
  SMTP_URL: required
    .refine(
      isSmtpUrl,
      'must be smtp:// or smtps://USER:PASSWORD@HOST:PORT, percent-encoded and with no query',
    )
    .describe('`smtp://` or `smtps://USER:PASSWORD@HOST:PORT`. TLS is required off loopback.'),
  MAIL_FROM: required
    .transform((value) => {
      const [, name = '', address = value] = /^([^<>\p{Cc}]*)<(.*)>$/u.exec(value) ?? [];
      return { name: name.trim().replace(/^"(.*)"$/, '$1'), address };
    })
    .refine(({ address }) => isMailAddress(address), 'must be an address, or Name <address>')
    .describe('The sender of reports: an address, or `Name <address>`.'),
});

/** Setting any of a service's credentials, even to nothing, turns the service on. */
export const SERVICE_CREDENTIALS = {
  slack: ['SLACK_BOT_TOKEN', 'SLACK_SIGNING_SECRET', 'SLACK_APP_TOKEN'],
  teamsBot: ['BOT_ID', 'BOT_PASSWORD'],
  teamsWebhook: ['TEAMS_WEBHOOK_SECRETS'],
  discord: ['DISCORD_BOT_TOKEN', 'DISCORD_GUILD_ID'],
  telegram: ['TELEGRAM_BOT_TOKEN', 'TELEGRAM_WEBHOOK_SECRET'],
  graph: ['MS_CLIENT_ID', 'MS_CLIENT_SECRET'],
  oidc: ['OIDC_ISSUER', 'OIDC_CLIENT_ID', 'OIDC_CLIENT_SECRET'],
  anthropic: ['ANTHROPIC_API_KEY'],
  github: ['GITHUB_TOKEN', 'GITHUB_APP_ID', 'GITHUB_APP_PRIVATE_KEY'],
  plane: ['PLANE_API_KEY'],
  daytona: ['DAYTONA_API_KEY'],
  mail: ['SMTP_URL'],
} as const;

/** By the heading that each has in the reference. */
export const ENVIRONMENT_SECTIONS = {
  'Every process': coreEnvironment,
  Slack: slackEnvironment,
  'Teams bot': teamsBotEnvironment,
  'Teams outgoing webhooks': teamsWebhookEnvironment,
  Discord: discordEnvironment,
  Telegram: telegramEnvironment,
  'Microsoft Graph': graphEnvironment,
  'Another sign-in provider': oidcEnvironment,
  Anthropic: anthropicEnvironment,
  GitHub: githubEnvironment,
  Plane: planeEnvironment,
  Daytona: daytonaEnvironment,
  Mail: mailEnvironment,
};

export type SlackSettings = z.output<typeof slackEnvironment>;
export type TeamsBotSettings = z.output<typeof teamsBotEnvironment>;
export type TeamsWebhookSettings = z.output<typeof teamsWebhookEnvironment>;
export type GraphSettings = z.output<typeof graphEnvironment>;
export type PlaneSettings = z.output<typeof planeEnvironment>;
export type DaytonaSettings = z.output<typeof daytonaEnvironment>;
export type OidcSettings = z.output<typeof oidcEnvironment>;
export type MailSettings = z.output<typeof mailEnvironment>;

export interface Settings extends z.output<typeof coreEnvironment> {
  slack?: SlackSettings;
  teamsBot?: TeamsBotSettings;
  teamsWebhook?: TeamsWebhookSettings;
  discord?: DiscordSettings;
  telegram?: TelegramSettings;
  graph?: GraphSettings;
  oidc?: OidcSettings;
  plane?: PlaneSettings;
  daytona?: DaytonaSettings;
  anthropic?: z.output<typeof anthropicEnvironment>;
  github?: z.output<typeof githubEnvironment>;
  mail?: MailSettings;
}
