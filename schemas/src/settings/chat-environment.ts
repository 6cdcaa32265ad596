import { z } from 'zod';
import { baseUrl, required } from './environment-fields';

export const discordEnvironment = z.object({
  DISCORD_BOT_TOKEN: required.describe("The bot's token."),
  DISCORD_GUILD_ID: required
    .regex(/^\d{17,20}$/, "must be the server's id, of 17 to 20 digits")
    .describe('The one server in which Rookery listens.'),
  DISCORD_API_URL: baseUrl.default('https://discord.com/api').describe('The REST API.'),
});

export const telegramEnvironment = z.object({
  TELEGRAM_BOT_TOKEN: required
    .regex(/^\d+:[\w-]+$/, 'must be a token from BotFather (123456:ABC…)')
    .describe("The bot's token, from BotFather."),
  TELEGRAM_WEBHOOK_SECRET: required
    .regex(/^[\w-]{32,256}$/, 'must be 32 to 256 letters, digits, - and _')
    .describe('Proves that an update is from Telegram: 32 to 256 letters, digits, `-` and `_`.'),
  TELEGRAM_API_URL: baseUrl.default('https://api.telegram.org').describe('The Bot API.'),
});

export type DiscordSettings = z.output<typeof discordEnvironment>;
export type TelegramSettings = z.output<typeof telegramEnvironment>;
