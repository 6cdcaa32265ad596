import { Refusal } from '../core/refusal';
import type { World } from '../core/world';
import { cast } from '../directory/cast';
import { isBot, rookeryBot } from '../directory/directory';
import type { Arguments, Methods } from './web-api';
import { directChannelOf, type Workspace } from './workspace';

/** Slack may return fewer than were asked for, and so does this. */
const LARGEST_PAGE = 200;

export function channelMethods(
  { directory }: World,
  workspace: Workspace,
): Methods<`conversations.${'info' | 'members' | 'open'}` | 'chat.getPermalink'> {
  return {
    'conversations.info'(args) {
      const id = workspace.requireReadable(args.channel);
      const kind = workspace.kindOf(id);
      const [is_private, shared] = [kind === 'private', kind === 'shared'];
      const { name } = workspace.channels.find((channel) => channel.id === id) ?? {};
      const sharing = { is_shared: shared, is_ext_shared: shared };
      return { channel: { id, name, is_channel: true, is_member: true, is_private, ...sharing } };
    },

    'conversations.members'(args) {
      const members = directory.membersOf(workspace.requireReadable(args.channel));
      const ids = [rookeryBot, ...members].map(({ slackId }) => slackId);
      return pageOfMembers(ids, args);
    },

    'conversations.open'({ users }) {
      const account = directory.find('slackId', users);
      if (!account || account.outsider) throw new Refusal(200, 'user_not_found');
      if (account.deactivated) throw new Refusal(200, 'user_disabled');
      if (isBot(account)) throw new Refusal(200, 'cannot_dm_bot');
      return { channel: { id: directChannelOf(account.slackId) } };
    },

    'chat.getPermalink'(args) {
      const message = workspace.find(workspace.requireChannel(args.channel), args.message_ts);
      if (!message) throw new Refusal(200, 'message_not_found');
      const { channel, ts, thread } = message;
      const query = thread ? `?thread_ts=${thread}&cid=${channel}` : '';
      const path = `archives/${channel}/p${ts.replace('.', '')}`;
      return { channel, permalink: `https://slack.${cast.domain}/${path}${query}` };
    },
  };
}

export function pageOfMembers(members: readonly unknown[], { cursor, limit }: Arguments): object {
  const start = cursor ? Number(Buffer.from(String(cursor), 'base64').toString()) : 0;
  if (!Number.isInteger(start)) throw new Refusal(200, 'invalid_cursor');
  const end = start + Math.min(Number(limit) || 100, LARGEST_PAGE);
  const next_cursor = end < members.length ? Buffer.from(String(end)).toString('base64') : '';
  return { members: members.slice(start, end), response_metadata: { next_cursor } };
}
