import type { MessageQuery } from '../core/seen-message';
import type { World } from '../core/world';
import type { Person } from '../directory/cast';
import { slackChatter, type SlackChatter } from './chatter';
import { Events } from './events';
import { Interactions } from './interactions';
import { serveWebApi } from './web-api';
import { directChannelOf, Workspace, type SlackMessage, type SlackModal } from './workspace';

export interface SlackSimulator extends SlackChatter {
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

export function simulateSlack(world: World): SlackSimulator {
  const workspace = new Workspace(world);
  const events = new Events(world, workspace);
  const interactions = new Interactions(world, workspace);
  serveWebApi(world, workspace);
  return {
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
