import type { ChatMessage } from '@microsoft/microsoft-graph-types';
import { type GraphApi, path } from './api';

const NEEDS = 'the resource-specific permission ChannelMessage.Read.Group';

export interface ChannelMessage {
  id: string;
  /** Set when a bot wrote it. */
  appId?: string;
  author: string;
  createdAt: number;
  html: string;
  /** Each card's JSON. */
  cards: string[];
}

/** The only way to read what was said in a Teams channel: the Bot Framework has none. */
export class ChannelMessages {
  constructor(private readonly graph: GraphApi) {}

  async get(groupId: string, channel: string, id: string): Promise<ChannelMessage> {
    const call = { path: path`/teams/${groupId}/channels/${channel}/messages/${id}`, needs: NEEDS };
    return toChannelMessage(await this.graph.get<ChatMessage>(call));
  }

  /** The replies of `thread` or, without one, the first message of each thread. Newest first. */
  async *list(groupId: string, channel: string, thread?: string): AsyncGenerator<ChannelMessage> {
    const replies = thread ? path`/${thread}/replies` : '';
    const messages = this.graph.list<ChatMessage>({
      path: `${path`/teams/${groupId}/channels/${channel}/messages`}${replies}?$top=50`,
      needs: NEEDS,
    });
    for await (const message of messages) yield toChannelMessage(message);
  }
}

function toChannelMessage({
  id,
  from,
  createdDateTime,
  body,
  attachments,
}: ChatMessage): ChannelMessage {
  return {
    id: id ?? '',
    appId: from?.application?.id ?? undefined,
    author: (from?.user ?? from?.application)?.displayName ?? 'Teams',
    createdAt: Date.parse(createdDateTime ?? ''),
    html: body?.content ?? '',
    cards: (attachments ?? []).flatMap(({ content }) => content ?? []),
  };
}
