import type { Chatter, ChatPost, Posted, PostedMessage } from '../core/chatter';
import type { Delivery } from '../core/webhooks';
import type { Events } from './events';
import { wireMessage } from './wire-message';
import { directChannelOf, GROUP_CHAT, type StoredMessage, type Workspace } from './workspace';

export interface SlackChatter extends Chatter {
  /** Adds a link preview, which Slack reports as a change though the text is the same. */
  unfurl(message: PostedMessage): Promise<Delivery>;
}

export function slackChatter(workspace: Workspace, events: Events): SlackChatter {
  const wire = (message: StoredMessage) => wireMessage(message, false);
  const existing = ({ channel, id }: PostedMessage): StoredMessage => {
    const message = workspace.find(channel, id);
    if (!message) throw new Error(`${channel} has no message ${id}.`);
    return message;
  };
  const hidden = (channel: string, subtype: string, details: object): Promise<Delivery> =>
    events.message(channel, { subtype, hidden: true, ts: workspace.nextTs(), ...details });

  async function post({ from, channel, text, thread, at }: ChatPost): Promise<Posted> {
    const content = { text: events.asSlackSendsIt({ text, unaddressed: true }) };
    const message = workspace.post({ channel, thread, user: from.slackId, content }, at);
    return { ...(await events.message(channel, wire(message))), channel, id: message.ts };
  }

  return {
    post,
    sendDirect: ({ from, text }) => post({ from, text, channel: directChannelOf(from.slackId) }),
    sendToGroup: ({ from, text }) => post({ from, text, channel: GROUP_CHAT }),

    async edit({ text, at, ...named }) {
      const message = existing(named);
      const previous_message = wire(message);
      workspace.edit(message, { text: events.asSlackSendsIt({ text, unaddressed: true }) }, at);
      return hidden(named.channel, 'message_changed', { message: wire(message), previous_message });
    },

    async delete(named) {
      const { channel, id } = named;
      const message = existing(named);
      const previous_message = wire(message);
      workspace.delete(message);
      if (!message.hasReplies) {
        return hidden(channel, 'message_deleted', { deleted_ts: id, previous_message });
      }
      const text = 'This message was deleted.';
      const tombstone = { subtype: 'tombstone', user: 'USLACKBOT', text, ts: id, thread_ts: id };
      return hidden(channel, 'message_changed', { message: tombstone, previous_message });
    },

    async unfurl(named) {
      const previous_message = wire(existing(named));
      const message = { ...previous_message, attachments: [{ id: 1, title: 'A preview' }] };
      return hidden(named.channel, 'message_changed', { message, previous_message });
    },

    join: ({ from: { slackId: user }, channel }) =>
      events.message(channel, {
        subtype: 'channel_join',
        user,
        text: `<@${user}> has joined the channel`,
        ts: workspace.nextTs(),
      }),
  };
}
