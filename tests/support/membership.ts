import { eventually } from '@rookery/cli/stack';
import { cast, type Person, type Team } from '@rookery/simulator';
import { Conversation } from './conversation';
import type { System } from './system';

export class Request {
  constructor(
    private readonly system: System,
    readonly conversation: Conversation,
    readonly number: number,
  ) {}

  get workflowId() {
    return `membership-${this.number}`;
  }

  /** Every card for this request, on either platform. There should never be two. */
  cards() {
    const { slack, teams } = this.system.sim;
    return [
      ...slack.messages({ channel: cast.slack.adminChannel }),
      ...teams.messages({ channel: this.conversation.team.teamsApprovalChannel }),
    ].filter(
      ({ thread, plainText }) => !thread && plainText.startsWith(`Request #${this.number}:`),
    );
  }

  card(showing = '') {
    return eventually(`a card with "${showing}"`, () =>
      this.cards().find(({ plainText }) => plainText.includes(showing)),
    );
  }

  /** What was said in the card's thread. */
  notices() {
    const [card] = this.cards();
    if (!card) return [];
    const { slack, teams } = this.system.sim;
    const all =
      'ts' in card
        ? slack.messages({ channel: card.channel, thread: card.ts })
        : teams.messages({ channel: card.channel, thread: card.id });
    return all.filter(({ thread }) => thread);
  }

  /** Presses a button on the first version of the card that had it, as a slow client would. */
  async press(button: string, from: Person, note?: string) {
    const { slack, teams } = this.system.sim;
    const message = await eventually(`a "${button}" button`, () => {
      const [card] = this.cards();
      const revision = card?.revisions.find(({ buttons }) => buttons.includes(button));
      return card && revision && { ...card, ...revision };
    });
    let delivery;
    if ('ts' in message) {
      delivery = await slack.click({ from, message, button });
      if (button === 'Reject') delivery = await slack.submitModal({ from, text: note });
    } else {
      delivery = await teams.click({ from, message, button, inputs: note ? { note } : {} });
    }
    expect(delivery.status).toBe(200);
    return delivery;
  }

  whispered(to: Person, words: string) {
    const { slack, teams } = this.system.sim;
    return eventually(`a private "${words}"`, () =>
      [...slack.ephemerals(to), ...teams.directMessages(to)].find(
        ({ plainText }) =>
          plainText.includes(words) && new RegExp(`#${this.number}\\b`).test(plainText),
      ),
    );
  }

  told(words: string | RegExp) {
    return this.conversation.told(words);
  }

  async finished() {
    expect((await this.system.finished(this.workflowId)).status.name).toBe('COMPLETED');
  }
}

type AskOptions = { team?: Team; from?: Person; platform?: 'slack' | 'teams' };

export function membership(system: System) {
  const converse = ({ team = cast.teams.engineering, platform = 'teams' }: AskOptions = {}) =>
    new Conversation(system, team, platform);

  async function say(
    text: string,
    { team, from, platform, ...extra }: AskOptions & Record<string, unknown> = {},
  ) {
    const conversation = converse({ team, platform });
    await conversation.say(text, from, extra);
    return conversation;
  }

  async function requestsIn(conversation: Conversation) {
    const { plainText } = await conversation.told(/^Request #\d+ /m);
    return [...plainText.matchAll(/^Request #(\d+) /gm)].map(
      ([, number]) => new Request(system, conversation, Number(number)),
    );
  }

  return {
    converse,
    say,
    requestsIn,
    ask: async (...args: Parameters<typeof say>) => (await requestsIn(await say(...args)))[0]!,
    isMember: ({ email }: { email: string }, team: Team = cast.teams.engineering) =>
      system.sim.graph.members(team).some((member) => member.email === email),
    /** Calls, not changes: Graph answers a second add with success and changes nothing. */
    addCalls: ({ directoryId }: { directoryId: string }) =>
      system.sim.calls.filter(
        ({ operation, request }) =>
          operation === 'graph.addMember' && JSON.stringify(request.body).includes(directoryId),
      ),
  };
}
