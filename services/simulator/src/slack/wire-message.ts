import { cast } from '../directory/cast';
import type { StoredMessage } from './workspace';

/** A message as Slack's APIs return it. Metadata keeps its payload only when that is asked for. */
export function wireMessage(
  message: Omit<StoredMessage, 'channel' | 'earlier'>,
  withPayload: boolean,
): Record<string, unknown> {
  const { ts, thread, user, content, editedTs, hasReplies } = message;
  const { text, blocks, metadata } = content;
  const { botUserId, botId, appId, workspaceId } = cast.slack;
  return {
    type: 'message',
    user,
    ts,
    thread_ts: hasReplies ? ts : thread,
    bot_id: message.botId,
    edited: editedTs && { user, ts: editedTs },
    team: workspaceId,
    text,
    blocks,
    metadata: metadata && (withPayload ? metadata : { event_type: metadata.event_type }),
    ...(user === botUserId && { bot_id: botId, app_id: appId }),
  };
}
