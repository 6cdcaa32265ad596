import { z } from 'zod';

const required = z.string({ error: 'is not set' }).trim().min(1, 'is empty');
const lowerRequired = required.toLowerCase();
const list = required.transform((value) => value.split(/[\s,]+/).filter(Boolean));
const port = z.coerce.number('must be a port number').int().min(1).max(65535);

export function isLoopbackHost(hostname: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

/** One bare address, with nothing in it that a mail header or an SMTP command gives a meaning to. */
export function isMailAddress(value: string): boolean {
  return value.length <= 254 && /^[^\s\p{C}@<>()[\]\\,;:"]+@[\p{L}\d.-]+$/u.test(value);
}

export function isSafeUrl(value: string): boolean {
  const url = URL.parse(value);
  const loopback = isLoopbackHost(url?.hostname ?? '');
  return url?.protocol === 'https:' || (url?.protocol === 'http:' && loopback);
}

/** Credentials travel to these addresses, so plain HTTP is for loopback only. */
const safeUrl = required.refine(isSafeUrl, 'must be an https:// URL (http:// only on loopback)');
const baseUrl = safeUrl.transform((value) => value.replace(/\/$/, ''));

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

export const coreEnvironment = z.object({
  DATABASE_URL: required
    .regex(/^postgres(ql)?:\/\//, 'must be a postgres:// URL')
    .describe('PostgreSQL 15 or newer.'),
  DATABASE_CA_CERT_PATH: required
    .optional()
    .describe(
      'A PEM file. Turns on TLS, verified against it. Without it, `sslmode` in the URL decides.',
    ),
  TEMPORAL_ADDRESS: required.describe('`host:port` of Temporal.'),
  TEMPORAL_TLS: z
    .stringbool({ error: 'must be true or false' })
    .optional()
    .describe('Whether to use TLS. It is on by itself if an API key or any TLS variable is set.'),
  TEMPORAL_API_KEY: required.optional().describe('For Temporal Cloud.'),
  TEMPORAL_TLS_SERVER_CA_CERT_PATH: required
    .optional()
    .describe("A PEM file to trust in place of the system's authorities."),
  TEMPORAL_TLS_SERVER_NAME: required
    .optional()
    .describe("The name in the server's certificate, if the address has another."),
  TEMPORAL_TLS_CLIENT_CERT_PATH: required.optional().describe('A PEM file, for mTLS.'),
  TEMPORAL_TLS_CLIENT_KEY_PATH: required.optional().describe('Its key.'),
  TEMPORAL_NAMESPACE: required
    .default('default')
    .describe('One installation needs a namespace to itself.'),
  TEMPORAL_UI_URL: required
    .pipe(z.url({ protocol: /^https?$/, error: 'must be an http:// or https:// URL' }))
    .transform((value) => value.replace(/\/$/, ''))
    .optional()
    .describe('For links from the console, and the one origin that may call the codec server.'),
  ROOKERY_ENCRYPTION_KEYS: list
    .pipe(
      z
        .array(
          z
            .string()
            .regex(
              /^[\w-]{1,32}:[\w+/-]{43}=?$/,
              'must be ID:KEY, KEY from `openssl rand -base64 32`',
            ),
        )
        .min(1, 'is empty'),
    )
    .describe('`ID:KEY,…`; the first seals. Make a key with `openssl rand -base64 32`.'),
  ROOKERY_CONFIG: required.default('rookery.yaml').describe('The policy file.'),
  ROOKERY_PUBLIC_URL: baseUrl
    .optional()
    .describe('Where browsers reach the API. Needed to sign in and to link an account.'),
  ROOKERY_RATE_LIMIT: z.coerce
    .number('must be a number')
    .int()
    .min(1)
    .default(1200)
    .describe('Calls a minute to the REST API, for each person on each replica.'),
  ROOKERY_TRUSTED_PROXIES: list
    .pipe(
      z.array(
        z.union(
          [z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()],
          'must be IP addresses or CIDR ranges',
        ),
      ),
    )
    .optional()
    .describe('Addresses or CIDR ranges whose `X-Forwarded-For` is believed.'),
  ROOKERY_WORK_DIR: required
    .optional()
    .describe('Mirrors and workspaces; only a cache. Default: `~/.cache/rookery/work`.'),
  ROOKERY_HIDDEN_PATHS: z
    .string()
    .default('')
    .describe("Further paths to hide from an agent's commands, separated by colons."),
  ROOKERY_CODING_TASKS: z.coerce
    .number('must be a number')
    .int()
    .min(1)
    .max(50)
    .default(4)
    .describe('Tasks that one worker holds at once. Others wait.'),
  PATH: z
    .string()
    .default('/usr/local/bin:/usr/bin:/bin')
    .describe("Where git, the sandbox and a repository's tools are looked for."),
  HOME: z.string().optional().describe('For a repository that is reached by ssh.'),
  SSH_AUTH_SOCK: z.string().optional().describe('For a repository that is reached by ssh.'),
  GIT_SSH_COMMAND: z.string().optional().describe('For a repository that is reached by ssh.'),
  HOST: required.default('0.0.0.0').describe('The address to listen on.'),
  PORT: port.default(3978).describe("The API's port."),
  METRICS_PORT: port
    .optional()
    .describe('Serves `/metrics` and the health probes, in the API and in workers. Default: off.'),
  ROOKERY_DRAIN_SECONDS: z.coerce
    .number('must be a number')
    .int()
    .min(1)
    .default(20)
    .describe(
      'How long a stopping worker lets its activities run on. It is gone 5 seconds after that.',
    ),
  LOG_LEVEL: lowerRequired
    .pipe(z.enum(['debug', 'info', 'warn', 'error']))
    .default('info')
    .describe('`debug`, `info`, `warn` or `error`.'),
});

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
    // A variable is often one line, with the key's line breaks spelled out.
    GITHUB_APP_PRIVATE_KEY: required
      .transform((pem) => pem.replaceAll('\\n', '\n'))
      .optional()
      .describe('Its key, in PEM. Line breaks may be written `\\n`.'),
    GITHUB_WEBHOOK_SECRET: required.optional().describe('Needed for review comments.'),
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
  graph: ['MS_CLIENT_ID', 'MS_CLIENT_SECRET'],
  oidc: ['OIDC_ISSUER', 'OIDC_CLIENT_ID', 'OIDC_CLIENT_SECRET'],
  anthropic: ['ANTHROPIC_API_KEY'],
  github: ['GITHUB_TOKEN', 'GITHUB_APP_ID', 'GITHUB_APP_PRIVATE_KEY'],
  mail: ['SMTP_URL'],
} as const;

/** By the heading that each has in the reference. */
export const ENVIRONMENT_SECTIONS = {
  'Every process': coreEnvironment,
  Slack: slackEnvironment,
  'Teams bot': teamsBotEnvironment,
  'Teams outgoing webhooks': teamsWebhookEnvironment,
  'Microsoft Graph': graphEnvironment,
  'Another sign-in provider': oidcEnvironment,
  Anthropic: anthropicEnvironment,
  GitHub: githubEnvironment,
  Mail: mailEnvironment,
};

export type SlackSettings = z.output<typeof slackEnvironment>;
export type TeamsBotSettings = z.output<typeof teamsBotEnvironment>;
export type TeamsWebhookSettings = z.output<typeof teamsWebhookEnvironment>;
export type GraphSettings = z.output<typeof graphEnvironment>;
export type OidcSettings = z.output<typeof oidcEnvironment>;
export type MailSettings = z.output<typeof mailEnvironment>;

export interface Settings extends z.output<typeof coreEnvironment> {
  slack?: SlackSettings;
  teamsBot?: TeamsBotSettings;
  teamsWebhook?: TeamsWebhookSettings;
  graph?: GraphSettings;
  oidc?: OidcSettings;
  anthropic?: z.output<typeof anthropicEnvironment>;
  github?: z.output<typeof githubEnvironment>;
  mail?: MailSettings;
}
