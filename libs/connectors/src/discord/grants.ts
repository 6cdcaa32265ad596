import type { DiscordSettings, Policy } from '@rookery/schemas';
import { DiscordApi } from './api';

export const DISCORD_PERMISSIONS = [
  { name: 'View Channels', bit: 10n, purpose: 'hearing mentions' },
  { name: 'Send Messages', bit: 11n, purpose: 'replies' },
  { name: 'Read Message History', bit: 16n, purpose: 'read-back and catching up' },
  { name: 'Create Public Threads', bit: 35n, purpose: "opening a task's thread" },
  { name: 'Send Messages in Threads', bit: 38n, purpose: 'progress and results' },
];
const ADMINISTRATOR = 3n;
/** Approved by Discord, or switched on for a bot that is in few servers. */
const MESSAGE_CONTENT_FLAGS = (1 << 18) | (1 << 19);

export function inviteLink(applicationId: string, guildId?: string): string {
  const query = new URLSearchParams({
    client_id: applicationId,
    scope: 'bot',
    permissions: String(DISCORD_PERMISSIONS.reduce((all, { bit }) => all | (1n << bit), 0n)),
    ...(guildId && { guild_id: guildId }),
  });
  return `https://discord.com/oauth2/authorize?${query}`;
}

/** Whether the bot may read messages that do not mention it. */
export async function hasMessageContent(api: DiscordApi): Promise<boolean> {
  const { flags = 0 } = await api.call<{ flags?: number }>('get', '/applications/@me');
  return (flags & MESSAGE_CONTENT_FLAGS) !== 0;
}

export async function probeDiscord(settings: DiscordSettings, policy: Policy): Promise<string> {
  const api = new DiscordApi(settings);
  const remedy = 'Open the link from "rookery setup discord".';
  const guilds = await api.call<{ id: string; name: string; permissions: string }[]>(
    'get',
    '/users/@me/guilds',
  );
  const guild = guilds.find(({ id }) => id === settings.DISCORD_GUILD_ID);
  if (!guild) throw new Error(`The bot is not in the server DISCORD_GUILD_ID. ${remedy}`);

  const has = (bit: bigint): boolean => ((BigInt(guild.permissions) >> bit) & 1n) === 1n;
  const lacks = DISCORD_PERMISSIONS.filter(({ bit }) => !has(bit) && !has(ADMINISTRATOR));
  if (lacks.length > 0) {
    const list = lacks.map(({ name, purpose }) => `${name} (${purpose})`).join(', ');
    throw new Error(`It lacks ${list}. ${remedy}`);
  }
  if (!policy.accounts.some(({ discord }) => discord))
    throw new Error('Nobody may use it: list people with their Discord ids under accounts.');
  const remark = (await hasMessageContent(api))
    ? ''
    : ' It does without the Message Content intent, so every reply must mention it.';
  return `The bot token is good for the server ${guild.name}.${remark}`;
}
