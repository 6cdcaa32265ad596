import { DISCORD_PERMISSIONS, inviteLink } from '@rookery/connectors/discord';
import { registerWebhook, webhookFor } from '@rookery/connectors/telegram';
import { type Environment, InputError } from '@rookery/runtime';
import { discordEnvironment, telegramEnvironment } from '@rookery/schemas';
import { readOwnEnv } from '../env-file';
import { publicUrl } from '../setup/public-url';

const TELEGRAM_PORTS = ['', '80', '88', '8443'];

const readEnvironment = async (): Promise<Environment> => ({
  ...(await readOwnEnv()),
  ...process.env,
});

export async function setupDiscord(options: { appId?: string; json?: boolean }): Promise<void> {
  const environment = await readEnvironment();
  // A token's first part is the bot's id, which is also the application's.
  const [encodedId = ''] = (environment.DISCORD_BOT_TOKEN ?? '').trim().split('.');
  const appId = options.appId?.trim() ?? Buffer.from(encodedId, 'base64').toString();
  if (!/^\d{17,20}$/.test(appId)) {
    throw new InputError(
      'Create an application at https://discord.com/developers/applications. Then set DISCORD_BOT_TOKEN, or give its id with --app-id.',
    );
  }
  const guildId = discordEnvironment.shape.DISCORD_GUILD_ID.safeParse(environment.DISCORD_GUILD_ID);
  const link = inviteLink(appId, guildId.data);
  const permissions = DISCORD_PERMISSIONS.map(({ name }) => name);
  console.log(options.json ? JSON.stringify({ link, permissions }, null, 2) : link);
  console.error(
    `Open this link to add the bot to your server. It asks for: ${permissions.join(', ')}.
On the application's Bot page, turn Message Content Intent on and Public Bot off.
Then set DISCORD_BOT_TOKEN and DISCORD_GUILD_ID, and list people under accounts in rookery.yaml.`,
  );
}

export async function setupTelegram(options: {
  url?: string;
  register?: boolean;
  json?: boolean;
}): Promise<void> {
  const environment = await readEnvironment();
  const webhook = webhookFor(publicUrl(options.url ?? environment.ROOKERY_PUBLIC_URL));
  if (!TELEGRAM_PORTS.includes(new URL(webhook.url).port))
    throw new InputError('Telegram calls only the ports 443, 80, 88 and 8443.');
  if (!options.register) {
    console.log(JSON.stringify(webhook, null, 2));
    return console.error(
      `Get a bot from @BotFather, and set TELEGRAM_BOT_TOKEN. Set TELEGRAM_WEBHOOK_SECRET to the output of "openssl rand -hex 32".
Then run this again with --register, which gives Telegram the above and the secret.`,
    );
  }

  const { data: settings, error } = telegramEnvironment.safeParse(environment);
  if (!settings) {
    const problems = error.issues.map(({ path, message }) => `${String(path[0])} ${message}`);
    throw InputError.listing('The settings are not valid:', problems);
  }
  const bot = `@${await registerWebhook(settings, webhook)}`;
  if (options.json) return console.log(JSON.stringify({ ...webhook, bot }, null, 2));
  console.log(`Telegram now sends the updates of ${bot} to ${webhook.url}.`);
  console.error('Make it an admin of each group, and list people under accounts in rookery.yaml.');
}
