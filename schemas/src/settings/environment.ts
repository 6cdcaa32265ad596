import { z } from 'zod';

const required = z.string({ error: 'is not set' }).trim().min(1, 'is empty');
const lowerRequired = required.toLowerCase();
const list = required.transform((value) => value.split(/[\s,]+/).filter(Boolean));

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

const tenantId = lowerRequired.pipe(z.guid("must be the tenant's GUID"));
const loginUrl = baseUrl.default('https://login.microsoftonline.com');

const chatTenant = { MS_TENANT_ID: tenantId, BOT_TENANT_ID: tenantId.optional() };

/** Teams and Graph share a tenant, except where one of the two is simulated. */
function withChatTenant<T extends { MS_TENANT_ID: string; BOT_TENANT_ID?: string }>(
  settings: T,
): T {
  return { ...settings, MS_TENANT_ID: settings.BOT_TENANT_ID ?? settings.MS_TENANT_ID };
}

export const coreEnvironment = z.object({
  DATABASE_URL: required.regex(/^postgres(ql)?:\/\//, 'must be a postgres:// URL'),
  TEMPORAL_ADDRESS: required,
  TEMPORAL_NAMESPACE: required.default('default'),
  TEMPORAL_UI_URL: required
    .pipe(z.url({ protocol: /^https?$/, error: 'must be an http:// or https:// URL' }))
    .transform((value) => value.replace(/\/$/, ''))
    .optional(),
  ROOKERY_ENCRYPTION_KEYS: list.pipe(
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
  ),
  ROOKERY_CONFIG: required.default('rookery.yaml'),
  ROOKERY_PUBLIC_URL: baseUrl.optional(),
  ROOKERY_RATE_LIMIT: z.coerce.number('must be a number').int().min(1).default(1200),
  ROOKERY_TRUSTED_PROXIES: list
    .pipe(
      z.array(
        z.union(
          [z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()],
          'must be IP addresses or CIDR ranges',
        ),
      ),
    )
    .optional(),
  ROOKERY_WORK_DIR: required.optional(),
  ROOKERY_HIDDEN_PATHS: z.string().default(''),
  ROOKERY_CODING_TASKS: z.coerce.number('must be a number').int().min(1).max(50).default(4),
  PATH: z.string().default('/usr/local/bin:/usr/bin:/bin'),
  HOME: z.string().optional(),
  SSH_AUTH_SOCK: z.string().optional(),
  GIT_SSH_COMMAND: z.string().optional(),
  HOST: required.default('0.0.0.0'),
  PORT: z.coerce.number('must be a port number').int().min(1).max(65535).default(3978),
  LOG_LEVEL: lowerRequired.pipe(z.enum(['debug', 'info', 'warn', 'error'])).default('info'),
});

export const slackEnvironment = z.object({
  SLACK_BOT_TOKEN: required,
  SLACK_SIGNING_SECRET: required,
  SLACK_ADMIN_CHANNEL_ID: required.optional(),
  SLACK_API_URL: baseUrl.default('https://slack.com/api'),
});

export const teamsBotEnvironment = z
  .object({
    BOT_ID: lowerRequired,
    BOT_PASSWORD: required,
    ...chatTenant,
    BOT_LOGIN_URL: loginUrl,
    BOT_OPENID_METADATA_URL: baseUrl.default(
      'https://login.botframework.com/v1/.well-known/openidconfiguration',
    ),
    TEAMS_SERVICE_URL: baseUrl.default('https://smba.trafficmanager.net/teams'),
  })
  .transform(withChatTenant);

export const teamsWebhookEnvironment = z
  .object({
    TEAMS_WEBHOOK_SECRETS: list.pipe(
      z
        .array(z.base64('must be base64 security tokens').min(16, 'is too short'))
        .min(1, 'is empty'),
    ),
    ...chatTenant,
  })
  .transform(withChatTenant);

export const graphEnvironment = z.object({
  MS_CLIENT_ID: required,
  MS_CLIENT_SECRET: required,
  MS_TENANT_ID: tenantId,
  MS_LOGIN_URL: loginUrl,
  MS_GRAPH_URL: baseUrl.default('https://graph.microsoft.com'),
});

export const oidcEnvironment = z.object({
  // As it is given: to an issuer, a final slash matters.
  OIDC_ISSUER: safeUrl,
  OIDC_CLIENT_ID: required,
  OIDC_CLIENT_SECRET: required,
});

export const anthropicEnvironment = z.object({
  ANTHROPIC_API_KEY: required,
  ANTHROPIC_BASE_URL: baseUrl.default('https://api.anthropic.com'),
});

export const githubEnvironment = z
  .object({
    GITHUB_TOKEN: required.optional(),
    GITHUB_APP_ID: required.optional(),
    // A variable is often one line, with the key's line breaks spelled out.
    GITHUB_APP_PRIVATE_KEY: required.transform((pem) => pem.replaceAll('\\n', '\n')).optional(),
    GITHUB_WEBHOOK_SECRET: required.optional(),
    GITHUB_API_URL: baseUrl.default('https://api.github.com'),
    GITHUB_SERVER_URL: baseUrl.default('https://github.com'),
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
  SMTP_URL: required.refine(
    isSmtpUrl,
    'must be smtp:// or smtps://USER:PASSWORD@HOST:PORT, percent-encoded and with no query',
  ),
  MAIL_FROM: required
    .transform((value) => {
      const [, name = '', address = value] = /^([^<>\p{Cc}]*)<(.*)>$/u.exec(value) ?? [];
      return { name: name.trim().replace(/^"(.*)"$/, '$1'), address };
    })
    .refine(({ address }) => isMailAddress(address), 'must be an address, or Name <address>'),
});

/** Setting any of a service's credentials, even to nothing, turns the service on. */
export const SERVICE_CREDENTIALS = {
  slack: ['SLACK_BOT_TOKEN', 'SLACK_SIGNING_SECRET'],
  teamsBot: ['BOT_ID', 'BOT_PASSWORD'],
  teamsWebhook: ['TEAMS_WEBHOOK_SECRETS'],
  graph: ['MS_CLIENT_ID', 'MS_CLIENT_SECRET'],
  oidc: ['OIDC_ISSUER', 'OIDC_CLIENT_ID', 'OIDC_CLIENT_SECRET'],
  anthropic: ['ANTHROPIC_API_KEY'],
  github: ['GITHUB_TOKEN', 'GITHUB_APP_ID', 'GITHUB_APP_PRIVATE_KEY'],
  mail: ['SMTP_URL'],
} as const;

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
