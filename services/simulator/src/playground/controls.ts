import { graphOperations } from '../core/calls';
import type { FaultHandle, FaultRule } from '../core/faults';
import type { Delivery } from '../core/webhooks';
import { cast } from '../directory/cast';
import type { Directory } from '../directory/directory';
import type { Simulator } from '../simulator';
import type { Action, Current, FaultName, Outcome, Snapshot } from './protocol';

type Services = Pick<Simulator, 'slack' | 'teams' | 'graph' | 'github' | 'mail' | 'faults'>;

const MESSAGES_SHOWN = 200;

const FAULTS: Record<FaultName, FaultRule> = {
  'lose-answer': {
    operation: ['slack.chat.postMessage', 'teams.send', 'graph.addMember', 'graph.invite'],
    fault: { kind: 'lost-answer' },
  },
  'deliver-twice': {
    operation: ['webhook.slack.event', 'webhook.teams.message', 'webhook.teams.cardAction'],
    times: Infinity,
    fault: { kind: 'repeat' },
  },
  'graph-down': {
    operation: graphOperations,
    times: Infinity,
    fault: { kind: 'error', status: 503 },
  },
};

/** What the page can see and do, in terms of the same calls that tests make. */
export class Controls {
  links: Record<string, string> = {};
  private readonly faults = new Map<FaultName, FaultHandle>();

  constructor(
    private readonly services: Services,
    private readonly directory: Directory,
  ) {}

  snapshot(): Snapshot {
    const { slack, teams, graph, github, mail } = this.services;
    const slackChannels = slack.channels();
    return {
      links: this.links,
      people: Object.values(cast.people).map((person) => ({
        ...person,
        teamsChat: latest(teams.directMessages(person)),
        slackChat: latest(slack.directMessages(person)),
        mail: mail.received
          .filter(({ to }) => to.some((address) => address.toLowerCase() === person.email))
          .slice(-MESSAGES_SHOWN)
          .map(({ subject, text, receivedAt }) => ({ subject, text, receivedAt })),
        slackEphemerals: latest(slack.ephemerals(person)),
        slackModal: slack.modal(person),
      })),
      teams: this.directory.teams.map((team) => ({ ...team, members: graph.members(team) })),
      teamsMessages: this.directory.teams
        .flatMap((team) => [team.teamsChannel, team.teamsApprovalChannel])
        .flatMap((channel) => latest(teams.messages({ channel }))),
      slackChannels,
      slackMessages: slackChannels.flatMap(({ id }) => latest(slack.messages({ channel: id }))),
      slackNames: slack.names(),
      pulls: github
        .pulls()
        .reverse()
        .map(({ repo, number, url, title, state, draft }) => ({
          repo,
          number,
          url,
          title,
          state,
          draft,
        })),
      activeFaults: [...this.faults].filter(([, { armed }]) => armed).map(([name]) => name),
    };
  }

  async perform(action: Action): Promise<Outcome> {
    const { slack, teams, faults } = this.services;
    if (action.type === 'fault') {
      this.faults.get(action.name)?.remove();
      if (action.on) this.faults.set(action.name, faults.add(FAULTS[action.name]));
      return {};
    }

    const from = found('person', this.directory.find('directoryId', action.person));
    switch (action.type) {
      case 'teams.mention': {
        const team = found('channel', this.directory.teamOfChannel(action.channel));
        return outcomeOf(await teams.mention({ ...action, from, team }));
      }
      case 'teams.click': {
        const message = teams.messages(action).find(({ id }) => id === action.message);
        return outcomeOf(await teams.click({ ...action, from, message: found('card', message) }));
      }
      case 'slack.mention':
        return outcomeOf(await slack.mention({ ...action, from }));
      case 'slack.click': {
        const visible = [...slack.messages(action), ...slack.ephemerals(from)];
        const message = visible.find(({ ts }) => ts === action.message);
        return outcomeOf(await slack.click({ ...action, from, message: found('card', message) }));
      }
      case 'slack.submitModal':
        return outcomeOf(await slack.submitModal({ ...action, from }));
      case 'slack.closeModal':
        slack.closeModal(from);
        return {};
    }
  }
}

function latest<Message extends { revisions: unknown }>(messages: Message[]): Current<Message>[] {
  return messages.slice(-MESSAGES_SHOWN).map(({ revisions, ...current }) => current);
}

function found<T>(what: string, value: T | undefined): T {
  if (value === undefined) throw new Error(`There is no such ${what}.`);
  return value;
}

function outcomeOf({ status, notice }: Pick<Delivery, 'status'> & { notice?: string }): Outcome {
  if (status === 0) return { problem: 'Rookery did not answer. Is it running?' };
  return status < 300 ? { notice } : { problem: `Rookery answered with status ${status}.` };
}
