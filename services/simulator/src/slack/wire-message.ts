import { cast } from '../directory/cast';
import type { StoredMessage } from './workspace';

/** A message as Slack's APIs return it. Metadata keeps its payload only when that is asked for. */
export function wireMessage(
  { ts, thread, user, content }: Pick<StoredMessage, 'ts' | 'thread' | 'user' | 'content'>,
  withPayload: boolean,
): Record<string, unknown> {
  const { text, blocks, metadata } = content;
  const { botUserId, botId, appId, workspaceId } = cast.slack;
  return {
    type: 'message',
    user,
    ts,
    thread_ts: thread,
    team: workspaceId,
    text,
    blocks,
    metadata: metadata && (withPayload ? metadata : { event_type: metadata.event_type }),
    ...(user === botUserId && { bot_id: botId, app_id: appId }),
  };
}
