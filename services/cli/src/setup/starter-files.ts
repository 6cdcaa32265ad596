export function starterPolicy({
  admins,
  timezone,
}: {
  admins: string[];
  timezone: string;
}): string {
  return `# A job is on when it has a section. Uncomment those that you want, then run "rookery setup".
timezone: ${JSON.stringify(timezone)}
admins: ${JSON.stringify(admins)}

# accounts: # Discord and Telegram give no address, so only those listed here are known there
#   - { email: you@example.com, discord: '100000000000000001', telegram: 100000001 }

# membership:
#   teams:
#     - name: Engineering
#       groupId: 00000000-0000-0000-0000-000000000000 # The team's Microsoft 365 group
#       approvers: { owners: true }

# coding:
#   allow: { people: [you@example.com] }
#   repositories:
#     - name: api
#       github: your-organisation/api
#       setup: npm ci
#       test: npm test
#       agent: built-in # Or claude or opencode, if the worker has that program
#       allowHosts: [registry.npmjs.org]

# backlog: # Needs coding. Finds work in those repositories, and spends tokens on daily scans
#   scan: [daily]

# fleet: {} # Needs coding. Several agents at once

# analytics:
#   teams:
#     - name: Engineering
#       owners: [you@example.com]
`;
}

/** The rest is commented out, because an empty credential is an error. */
export function starterEnv({ keys, url }: { keys: string[]; url?: string }): string {
  return `# Secrets: keep this file out of version control. "rookery doctor" checks it.

# Back this up. Without it, nothing that Rookery has stored can be read.
ROOKERY_ENCRYPTION_KEYS=${keys.join(',')}

${url ? `ROOKERY_PUBLIC_URL=${url}` : '# ROOKERY_PUBLIC_URL=https://rookery.example.com'}

# "rookery dev" brings its own, unless these are set.
# DATABASE_URL=postgres://rookery:PASSWORD@localhost:5432/rookery
# TEMPORAL_ADDRESS=localhost:7233

# From "rookery setup slack". Set the signing secret or, for Socket Mode, the app token.
# SLACK_BOT_TOKEN=
# SLACK_SIGNING_SECRET=
# SLACK_APP_TOKEN=
# SLACK_ADMIN_CHANNEL_ID=

# Teams and Microsoft Graph. deploy/azure/create.sh sets these.
# MS_TENANT_ID=
# BOT_ID=
# BOT_PASSWORD=
# MS_CLIENT_ID=
# MS_CLIENT_SECRET=

# See "rookery setup discord" and "rookery setup telegram".
# DISCORD_BOT_TOKEN=
# DISCORD_GUILD_ID=
# TELEGRAM_BOT_TOKEN=
# TELEGRAM_WEBHOOK_SECRET=

# For coding. The App comes from "rookery setup github".
# Its key goes on one line, with no quotes: tr -d '\\n' < KEY.pem
# ANTHROPIC_API_KEY=
# GITHUB_APP_ID=
# GITHUB_APP_PRIVATE_KEY=
# GITHUB_WEBHOOK_SECRET=

# To track tasks in Plane: "rookery setup plane".
# PLANE_API_KEY=

# To run commands in Daytona: "rookery setup daytona".
# DAYTONA_API_KEY=
`;
}
