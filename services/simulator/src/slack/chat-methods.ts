import { parseOrRefuse, Refusal } from '../core/refusal';
import { cast } from '../directory/cast';
import { messageBlocks, messageMetadata } from './block-kit';
import type { SlackContent } from './reading';
import type { Arguments, Methods } from './web-api';
import { wireMessage } from './wire-message';
import type { StoredMessage, Workspace } from './workspace';

const POSTED_TEXT_LIMIT = 40_000;
const UPDATED_TEXT_LIMIT = 4000;

export function chatMethods(
  workspace: Workspace,
): Methods<`chat.${'postMessage' | 'postEphemeral' | 'update'}` | `conversations.${Listing}`> {
  const post = (args: Arguments, onlyFor?: string) =>
    workspace.post({
      channel: workspace.requireChannel(args.channel),
      thread: args.thread_ts ? String(args.thread_ts) : undefined,
      user: cast.slack.botUserId,
      onlyFor,
      content: contentOf(args),
    });

  return {
    'chat.postMessage'(args) {
      const message = post(args);
      return { channel: message.channel, ts: message.ts, message: wireMessage(message, true) };
    },

    'chat.postEphemeral'(args) {
      const user = String(args.user);
      if (!user.startsWith('U') || !workspace.names[user]) {
        throw new Refusal(200, 'user_not_in_channel');
      }
      return { message_ts: post(args, user).ts };
    },

    'chat.update'(args) {
      const message = workspace.find(workspace.requireChannel(args.channel), args.ts);
      if (!message) throw new Refusal(200, 'message_not_found');
      if (message.user !== cast.slack.botUserId) throw new Refusal(200, 'cant_update_message');
      const content = contentOf(args);
      if (content.text.length > UPDATED_TEXT_LIMIT) throw new Refusal(200, 'msg_too_long');
      workspace.edit(message, {
        ...content,
        metadata: content.metadata ?? message.content.metadata,
      });
      const { channel, ts } = message;
      return { channel, ts, text: content.text, message: wireMessage(message, true) };
    },

    'conversations.history'(args) {
      const all = workspace.list({ channel: workspace.requireReadable(args.channel) });
      const roots = all.filter((message) => !message.thread && inRange(message, args));
      return page(roots.reverse(), args);
    },

    'conversations.replies'(args) {
      const channel = workspace.requireReadable(args.channel);
      const named = workspace.find(channel, args.ts);
      if (!named) throw new Refusal(200, 'thread_not_found');
      const thread = workspace.list({ channel, thread: named.thread ?? named.ts });
      // The root comes first, whatever range was asked for.
      return page(
        thread.filter((message) => !message.thread || inRange(message, args)),
        args,
      );
    },
  };
}

type Listing = 'history' | 'replies';

const isTrue = (value: unknown) => ['true', '1'].includes(String(value));

function contentOf(args: Arguments): SlackContent {
  const content: SlackContent = { text: String(args.text ?? '').slice(0, POSTED_TEXT_LIMIT) };
  if (args.blocks !== undefined) {
    if (!Array.isArray(args.blocks)) throw new Refusal(200, 'invalid_blocks_format');
    content.blocks = parseOrRefuse(messageBlocks, args.blocks, 200, 'invalid_blocks');
  }
  if (args.metadata !== undefined) {
    content.metadata = parseOrRefuse(
      messageMetadata,
      args.metadata,
      200,
      'invalid_metadata_format',
    );
  }
  if (args.mrkdwn !== undefined) content.mrkdwn = isTrue(args.mrkdwn);
  if (args.link_names !== undefined) content.link_names = isTrue(args.link_names);
  if (!content.text && !content.blocks?.length) throw new Refusal(200, 'no_text');
  return content;
}

function inRange({ ts }: StoredMessage, { oldest, latest, inclusive }: Arguments): boolean {
  const [from, at, to] = [Number(oldest ?? 0), Number(ts), Number(latest ?? Infinity)];
  if (Number.isNaN(from)) throw new Refusal(200, 'invalid_ts_oldest');
  if (Number.isNaN(to)) throw new Refusal(200, 'invalid_ts_latest');
  return isTrue(inclusive) ? from <= at && at <= to : from < at && at < to;
}

function page(messages: StoredMessage[], args: Arguments): object {
  // A cursor names a message, so that pages hold still while others are posted.
  const cursorOf = ({ ts }: StoredMessage) => Buffer.from(`next_ts:${ts}`).toString('base64');
  const start = args.cursor ? messages.findIndex((one) => cursorOf(one) === args.cursor) : 0;
  if (start < 0) throw new Refusal(200, 'invalid_cursor');
  const end = start + Math.min(Number(args.limit) || 100, 999);
  const next = messages[end];
  return {
    messages: messages
      .slice(start, end)
      .map((message) => wireMessage(message, isTrue(args.include_all_metadata))),
    has_more: Boolean(next),
    response_metadata: { next_cursor: next ? cursorOf(next) : '' },
  };
}
