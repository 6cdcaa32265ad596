import type { MessageQuery } from '../core/seen-message';
import type { World } from '../core/world';
import type { Person } from '../directory/cast';
import type { Tokens } from '../entra/tokens';
import { teamsChatter, type TeamsChatter } from './chatter';
import { Client } from './client';
import { ConnectorApi } from './connector-api';
import { directConversationId, type Conversations, type TeamsMessage } from './conversations';
import { publishKeys } from './signing';

export interface TeamsSimulator extends TeamsChatter {
  mention: Client['mention'];
  click: Client['click'];
  outgoingWebhook: Client['outgoingWebhook'];
  /** Oldest first. */
  messages(query: MessageQuery): TeamsMessage[];
  directMessages(person: Person): TeamsMessage[];
}

export function simulateTeams(
  world: World,
  tokens: Tokens,
  conversations: Conversations,
): TeamsSimulator {
  const client = new Client(world, conversations);
  new ConnectorApi(world, tokens, conversations).serve();
  publishKeys(world);
  return {
    ...teamsChatter(world, conversations, client),
    mention: (mention) => client.mention(mention),
    click: (click) => client.click(click),
    outgoingWebhook: (mention) => client.outgoingWebhook(mention),
    messages: (query) => conversations.see(query),
    directMessages: (person) => conversations.see({ channel: directConversationId(person) }),
  };
}
