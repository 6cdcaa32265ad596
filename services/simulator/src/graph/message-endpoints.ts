import type { CallRequest } from '../core/calls';
import { Refusal } from '../core/refusal';
import type { World } from '../core/world';
import { credentials } from '../environment';
import { cardsOf, htmlOf } from '../teams/activity';
import { ADAPTIVE_CARD } from '../teams/adaptive-card';
import { bot, type Conversations, type StoredMessage } from '../teams/conversations';
import { requireTeam, type GraphEndpoint } from './endpoint';
import { page } from './odata';
import type { GraphSwitches } from './switches';

const PAGE = { usual: 20, largest: 50 };

export function messageEndpoints(
  world: World,
  conversations: Conversations,
  switches: GraphSwitches,
): GraphEndpoint[] {
  const newestFirst = (request: CallRequest) => {
    if (!switches.channelReadAllowed) {
      throw new Refusal(403, 'Forbidden', 'The app lacks ChannelMessage.Read.Group.');
    }
    const { channel = '' } = request.params;
    if (requireTeam(world, request) !== world.directory.teamOfChannel(channel)) {
      throw new Refusal(404, 'NotFound', 'The team has no such channel.');
    }
    return conversations.list({ channel }).reverse();
  };

  const pageOf = (request: CallRequest, messages: StoredMessage[]) => {
    const size = Number(request.query.$top) || PAGE.usual;
    if (size > PAGE.largest) throw new Refusal(400, 'BadRequest', `$top is over ${PAGE.largest}.`);
    const wired = messages.map((message) => wireMessage(world, message));
    return page(world.url, request, wired, size);
  };

  return [
    {
      operation: 'graph.listMessages',
      method: 'GET',
      path: '/teams/:team/channels/:channel/messages',
      handle(request) {
        const messages = newestFirst(request);
        // Roots are ordered by the latest message in their thread, not by their own age.
        const rootIds = new Set(messages.map(({ id, thread }) => thread ?? id));
        const byId = new Map(messages.map((message) => [message.id, message]));
        const roots = [...rootIds].flatMap((id) => byId.get(id) ?? []);
        return pageOf(request, roots);
      },
    },
    {
      operation: 'graph.getMessage',
      method: 'GET',
      path: '/teams/:team/channels/:channel/messages/:root',
      handle(request) {
        const message = newestFirst(request).find(({ id }) => id === request.params.root);
        if (!message) throw new Refusal(404, 'NotFound', 'The channel has no such message.');
        return { status: 200, body: wireMessage(world, message) };
      },
    },
    {
      operation: 'graph.listReplies',
      method: 'GET',
      path: '/teams/:team/channels/:channel/messages/:root/replies',
      handle(request) {
        const messages = newestFirst(request);
        const { root } = request.params;
        if (!messages.some(({ id }) => id === root)) {
          throw new Refusal(404, 'NotFound', 'The channel has no such message.');
        }
        const replies = messages.filter(({ thread }) => thread === root);
        return pageOf(request, replies);
      },
    },
  ];
}

function wireMessage({ directory }: World, message: StoredMessage): object {
  const { id, thread, from, editedAt, activity } = message;
  const attachments = cardsOf(activity).map((card, index) => ({
    id: `${id}-${index}`,
    contentType: ADAPTIVE_CARD,
    content: JSON.stringify(card),
  }));
  let mentions = 0;
  const content =
    htmlOf(activity).replaceAll('<at>', () => `<at id="${mentions++}">`) +
    attachments.map((attachment) => `<attachment id="${attachment.id}"></attachment>`).join('');
  const author = directory.find('teamsId', from.id);
  const application = {
    id: credentials.bot.id,
    displayName: bot.name,
    applicationIdentityType: 'bot',
  };
  return {
    id,
    replyToId: thread ?? null,
    messageType: 'message',
    createdDateTime: new Date(Number(id)).toISOString(),
    lastModifiedDateTime: new Date(editedAt ?? Number(id)).toISOString(),
    lastEditedDateTime: editedAt ? new Date(editedAt).toISOString() : null,
    deletedDateTime: null,
    from: {
      application: author ? null : application,
      user: author ? { id: author.directoryId, displayName: author.name } : null,
    },
    body: { contentType: 'html', content },
    attachments,
  };
}
