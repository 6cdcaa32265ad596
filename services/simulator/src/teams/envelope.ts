import type { World } from '../core/world';
import { cast, type Person } from '../directory/cast';
import { isBot } from '../directory/directory';
import { serviceUrlAt } from '../environment';
import { bot, conversationIdOf, GROUP_CHAT, type StoredMessage } from './conversations';

/** What every activity about a message has in common. */
export function envelope(
  { directory, url }: World,
  from: Person,
  message: Pick<StoredMessage, 'id' | 'channel' | 'thread'>,
  credential?: string,
): { channelData: object } & Record<string, unknown> {
  const foreign = credential === 'other-tenant' || directory.isOutsider(from);
  const tenantId = foreign ? cast.otherTenantId : cast.tenantId;
  const team = directory.teamOfChannel(message.channel);
  const kind = directory.channel(message.channel)?.kind ?? 'public';
  const chatType = message.channel === GROUP_CHAT ? 'groupChat' : 'personal';
  return {
    channelId: 'msteams',
    serviceUrl: serviceUrlAt(url),
    timestamp: new Date().toISOString(),
    locale: 'en-GB',
    localTimezone: 'UTC',
    from: {
      id: from.teamsId,
      name: from.name,
      ...(isBot(from) ? { role: 'bot' } : { aadObjectId: from.directoryId }),
    },
    recipient: bot,
    conversation: {
      id: conversationIdOf(message),
      conversationType: team ? 'channel' : chatType,
      isGroup: Boolean(team) || chatType === 'groupChat',
      tenantId,
    },
    channelData: {
      tenant: { id: tenantId },
      ...(team && {
        teamsTeamId: team.teamsTeamId,
        teamsChannelId: message.channel,
        team: { id: team.teamsTeamId },
        channel: { id: message.channel, ...(kind !== 'public' && { type: kind }) },
      }),
    },
  };
}
