import { cast } from './directory/cast';

/** Made up, and of no use anywhere but here. */
export const credentials = {
  slack: {
    botToken: 'xoxb-simulated-bot-token',
    appToken: 'xapp-simulated-app-token',
    signingSecret: 'simulated-slack-signing-secret',
  },
  bot: { id: 'b0700000-0000-4000-8000-000000000001', secret: 'simulated-bot-password' },
  graph: { id: '6a4f0000-0000-4000-8000-000000000001', secret: 'simulated-graph-secret' },
  anthropicKey: 'simulated-anthropic-key',
  github: {
    appId: '424242',
    webhookSecret: 'simulated-github-webhook-secret',
    personalToken: 'github_pat_simulated_personal_token',
  },
  mail: { user: 'rookery', password: 'simulated-smtp-password' },
  outgoingWebhookToken: Buffer.from('simulated-outgoing-webhook-token').toString('base64'),
};

/** Where each service lives under the one port. */
export const prefixes = {
  slack: '/slack/api',
  entra: '/entra',
  graph: '/graph',
  github: '/github',
  githubApi: '/github-api',
  anthropic: '/anthropic',
  botFramework: '/botframework',
  connector: `/teams/${cast.tenantId}`,
};

export type Environment = {
  github: Record<
    | 'GITHUB_APP_ID'
    | 'GITHUB_APP_PRIVATE_KEY'
    | 'GITHUB_WEBHOOK_SECRET'
    | 'GITHUB_API_URL'
    | 'GITHUB_SERVER_URL',
    string
  >;
  mail: Record<'SMTP_URL' | 'MAIL_FROM', string>;
  anthropic: Record<'ANTHROPIC_API_KEY' | 'ANTHROPIC_BASE_URL', string>;
  slack: Record<
    'SLACK_BOT_TOKEN' | 'SLACK_SIGNING_SECRET' | 'SLACK_ADMIN_CHANNEL_ID' | 'SLACK_API_URL',
    string
  >;
  teams: Record<
    | 'BOT_ID'
    | 'BOT_PASSWORD'
    | 'MS_TENANT_ID'
    | 'BOT_LOGIN_URL'
    | 'BOT_OPENID_METADATA_URL'
    | 'TEAMS_SERVICE_URL'
    | 'TEAMS_WEBHOOK_SECRETS',
    string
  >;
  graph: Record<
    'MS_TENANT_ID' | 'MS_CLIENT_ID' | 'MS_CLIENT_SECRET' | 'MS_LOGIN_URL' | 'MS_GRAPH_URL',
    string
  >;
};

export const serviceUrlAt = (url: string): string => `${url}${prefixes.connector}/`;

export function environmentAt(url: string, githubAppKey: string, smtpPort: number): Environment {
  const { user, password } = credentials.mail;
  return {
    mail: {
      SMTP_URL: `smtp://${user}:${password}@127.0.0.1:${smtpPort}`,
      MAIL_FROM: `${cast.botName} <rookery@${cast.domain}>`,
    },
    github: {
      GITHUB_APP_ID: credentials.github.appId,
      GITHUB_APP_PRIVATE_KEY: githubAppKey,
      GITHUB_WEBHOOK_SECRET: credentials.github.webhookSecret,
      GITHUB_API_URL: url + prefixes.githubApi,
      GITHUB_SERVER_URL: url + prefixes.github,
    },
    anthropic: {
      ANTHROPIC_API_KEY: credentials.anthropicKey,
      ANTHROPIC_BASE_URL: url + prefixes.anthropic,
    },
    slack: {
      SLACK_BOT_TOKEN: credentials.slack.botToken,
      SLACK_SIGNING_SECRET: credentials.slack.signingSecret,
      SLACK_ADMIN_CHANNEL_ID: cast.slack.adminChannel,
      SLACK_API_URL: `${url}${prefixes.slack}/`,
    },
    teams: {
      BOT_ID: credentials.bot.id,
      BOT_PASSWORD: credentials.bot.secret,
      MS_TENANT_ID: cast.tenantId,
      BOT_LOGIN_URL: url + prefixes.entra,
      BOT_OPENID_METADATA_URL: `${url}${prefixes.botFramework}/v1/.well-known/openidconfiguration`,
      TEAMS_SERVICE_URL: serviceUrlAt(url),
      TEAMS_WEBHOOK_SECRETS: credentials.outgoingWebhookToken,
    },
    graph: {
      MS_TENANT_ID: cast.tenantId,
      MS_CLIENT_ID: credentials.graph.id,
      MS_CLIENT_SECRET: credentials.graph.secret,
      MS_LOGIN_URL: url + prefixes.entra,
      MS_GRAPH_URL: url + prefixes.graph,
    },
  };
}
