import type { FastifyInstance } from 'fastify';
import type { MessageQuery } from '../core/seen-message';
import type { World } from '../core/world';
import type { Person } from '../directory/cast';
import { slackChatter, type SlackChatter } from './chatter';
import { Events } from './events';
import { Interactions } from './interactions';
import { SocketMode } from './socket-mode';
import { serveWebApi } from './web-api';
import { directChannelOf, Workspace, type SlackMessage, type SlackModal } from './workspace';

export interface SlackSimulator extends SlackChatter {
  socketMode: Pick<
    SocketMode,
    'appToken' | 'enabled' | 'ackDeadlineMs' | 'connections' | 'refresh' | 'cut'
  >;
  /** What the bot token is said to hold. Change at will: no method checks it. */
  scopes: Set<string>;
  mention: Events['mention'];
  verifyUrl: Events['verifyUrl'];
  click: Interactions['click'];
  submitModal: Interactions['submitModal'];
  closeModal(person: Person): void;
  /** Oldest first. */
  messages(query: MessageQuery): SlackMessage[];
  directMessages(person: Person): SlackMessage[];
  ephemerals(person: Person): SlackMessage[];
  modal(person: Person): SlackModal | undefined;
  channels(): { id: string; name: string }[];
  /** What Slack shows for the id of each person, group and channel. */
  names(): Record<string, string>;
}

const BOT_SCOPES = [
  'app_mentions:read',
  'channels:history',
  'channels:read',
  'chat:write',
  'groups:history',
  'im:write',
  'usergroups:read',
  'users:read',
  'users:read.email',
];

export function simulateSlack(world: World, server: FastifyInstance): SlackSimulator {
  const workspace = new Workspace(world);
  const events = new Events(world, workspace);
  const interactions = new Interactions(world, workspace);
  const socketMode = new SocketMode(world, server);
  const scopes = new Set(BOT_SCOPES);
  serveWebApi(world, workspace, socketMode, scopes);
  return {
    socketMode,
    scopes,
    ...slackChatter(workspace, events),
    mention: (mention) => events.mention(mention),
    verifyUrl: (options) => events.verifyUrl(options),
    click: (click) => interactions.click(click),
    submitModal: (submission) => interactions.submitModal(submission),
    closeModal: (person) => workspace.closeModal(person.slackId),
    messages: (query) => workspace.see(workspace.list(query)),
    directMessages: ({ slackId }) =>
      workspace.see(workspace.list({ channel: directChannelOf(slackId) })),
    ephemerals: (person) => workspace.see(workspace.ephemerals(person.slackId)),
    modal: (person) => workspace.modal(person.slackId),
    channels: () => workspace.channels,
    names: () => workspace.names,
  };
}
