import type { Chatter, ChatPost, Posted, PostedMessage } from '../core/chatter';
import type { Delivery } from '../core/webhooks';
import type { World } from '../core/world';
import type { Person } from '../directory/cast';
import { rookeryBot } from '../directory/directory';
import type { Client } from './client';
import { directConversationId, GROUP_CHAT } from './conversations';
import type { Conversations, StoredMessage } from './conversations';
import { envelope } from './envelope';
import { withBotToken } from './signing';
import { typeMessage, type Typing } from './typed-message';

export type TeamsPost = ChatPost & Pick<Typing, 'splitMentions' | 'quote' | 'quoteForm'>;

export interface TeamsChatter extends Chatter {
  post(post: TeamsPost): Promise<Posted>;
}

export function teamsChatter(
  world: World,
  conversations: Conversations,
  client: Client,
): TeamsChatter {
  const existing = ({ channel, id }: PostedMessage): [Person, StoredMessage] => {
    const message = conversations.find(channel, id);
    if (!message) throw new Error(`${channel} has no message ${id}.`);
    return [world.directory.find('teamsId', message.from.id) ?? rookeryBot, message];
  };

  const notify = (
    from: Person,
    message: PostedMessage,
    eventType: string,
    details: object,
  ): Promise<Delivery> => {
    const common = envelope(world, from, message);
    const channelData = { ...common.channelData, eventType };
    const activity = { ...common, channelData, id: message.id, ...details };
    return world.webhooks.send('webhook.teams.message', {}, () => withBotToken(world, activity));
  };

  const post = async (typed: TeamsPost): Promise<Posted> => ({
    ...(await client.mention({ ...typed, unaddressed: true })),
    channel: typed.channel,
  });

  return {
    post,
    sendDirect: ({ from, text }) => post({ from, text, channel: directConversationId(from) }),
    sendToGroup: ({ from, text }) => post({ from, text, channel: GROUP_CHAT }),

    async edit({ text, at = Date.now(), ...named }) {
      const [from, message] = existing(named);
      const { wire, shown } = typeMessage({ text, unaddressed: true }, world.directory.accounts);
      conversations.edit(message, shown, at);
      const timestamp = new Date(at).toISOString();
      return notify(from, message, 'editMessage', { ...wire, type: 'messageUpdate', timestamp });
    },

    async delete(named) {
      const [from, message] = existing(named);
      conversations.delete(message);
      return notify(from, message, 'softDeleteMessage', { type: 'messageDelete' });
    },

    join: ({ from, channel }) =>
      notify(from, { channel, id: conversations.nextId() }, 'teamMemberAdded', {
        type: 'conversationUpdate',
        membersAdded: [{ id: from.teamsId, aadObjectId: from.directoryId }],
      }),
  };
}
