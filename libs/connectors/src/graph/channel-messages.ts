import type { ChatMessage } from '@microsoft/microsoft-graph-types';
import { type GraphApi, path } from './api';

export interface ChannelMessage {
  id: string;
  /** Set when a bot wrote it. */
  appId?: string;
  createdAt: number;
  html: string;
  /** Each card's JSON. */
  cards: string[];
}

/** The only way to read what was said in a Teams channel: the Bot Framework has none. */
export class ChannelMessages {
  constructor(private readonly graph: GraphApi) {}

  /** The replies of `thread` or, without one, the first message of each thread. */
  async *list(groupId: string, channel: string, thread?: string): AsyncGenerator<ChannelMessage> {
    const replies = thread ? path`/${thread}/replies` : '';
    const messages = this.graph.list<ChatMessage>({
      path: `${path`/teams/${groupId}/channels/${channel}/messages`}${replies}?$top=50`,
      needs: 'the resource-specific permission ChannelMessage.Read.Group',
    });
    for await (const { id, from, createdDateTime, body, attachments } of messages) {
      yield {
        id: id ?? '',
        appId: from?.application?.id ?? undefined,
        createdAt: Date.parse(createdDateTime ?? ''),
        html: body?.content ?? '',
        cards: (attachments ?? []).flatMap(({ content }) => content ?? []),
      };
    }
  }
}
