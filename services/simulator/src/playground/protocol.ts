import { z } from 'zod';
import type { Person, Team } from '../directory/cast';
import type { Pull } from '../github';
import type { Member } from '../graph/rosters';
import type { ReceivedMail } from '../mail';
import type { SlackMessage, SlackModal } from '../slack/workspace';
import type { TeamsMessage } from '../teams/conversations';

// What the page and its routes say to each other. A person is named by directory id.

const person = z.string();
const typing = { person, channel: z.string(), text: z.string(), thread: z.string().optional() };
const press = { person, channel: z.string(), message: z.string(), button: z.string() };
const faultName = z.enum(['lose-answer', 'deliver-twice', 'graph-down']);

export const action = z.discriminatedUnion('type', [
  z.object({ type: z.literal('teams.mention'), ...typing }),
  z.object({ type: z.literal('teams.click'), ...press, inputs: z.record(z.string(), z.string()) }),
  z.object({ type: z.literal('slack.mention'), ...typing }),
  z.object({ type: z.literal('slack.click'), ...press }),
  z.object({ type: z.literal('slack.submitModal'), person, text: z.string() }),
  z.object({ type: z.literal('slack.closeModal'), person }),
  z.object({ type: z.literal('fault'), name: faultName, on: z.boolean() }),
]);

export type Action = z.infer<typeof action>;
export type FaultName = z.infer<typeof faultName>;

export interface Outcome {
  /** Rookery's private answer to a click. */
  notice?: string;
  problem?: string;
}

export type Current<Message> = Omit<Message, 'revisions'>;

export interface PersonView extends Person {
  teamsChat: Current<TeamsMessage>[];
  slackChat: Current<SlackMessage>[];
  mail: Pick<ReceivedMail, 'subject' | 'text' | 'receivedAt'>[];
  slackEphemerals: Current<SlackMessage>[];
  slackModal?: SlackModal;
}

export interface TeamView extends Team {
  members: Member[];
}

export type PullView = Pick<Pull, 'repo' | 'number' | 'url' | 'title' | 'state' | 'draft'>;

export interface Snapshot {
  links: Record<string, string>;
  people: PersonView[];
  teams: TeamView[];
  teamsMessages: Current<TeamsMessage>[];
  slackChannels: { id: string; name: string }[];
  slackMessages: Current<SlackMessage>[];
  slackNames: Record<string, string>;
  /** Each repository's newest first. */
  pulls: PullView[];
  activeFaults: FaultName[];
}
