export { DiscordApi } from './api';
export { DiscordChat } from './discord-chat';
export { DISCORD_PERMISSIONS, inviteLink, probeDiscord } from './grants';
export { DiscordListener } from './listener';
