import { eventually } from '@rookery/cli/stack';
import { cast, type Person, type Team } from '@rookery/simulator';
import type { System } from './system';

/** One message to the bot, and all that the simulator saw come of it. */
export class Conversation {
  thread!: string;

  constructor(
    protected readonly system: System,
    readonly team: Team,
    readonly platform: 'slack' | 'teams',
  ) {}

  async say(text: string, from: Person = cast.people.rita, extra = {}) {
    const { slack, teams } = this.system.sim;
    const { team, thread } = this;
    const delivery =
      this.platform === 'slack'
        ? await slack.mention({ from, channel: team.slackChannel, text, thread, ...extra })
        : await teams.mention({ from, team, text, thread, ...extra });
    expect(delivery.status).toBe(200);
    this.thread ??= 'ts' in delivery ? delivery.ts : delivery.id;
    return delivery;
  }

  replies() {
    const { slack, teams } = this.system.sim;
    const { team, thread } = this;
    const all =
      this.platform === 'slack'
        ? slack.messages({ channel: team.slackChannel, thread })
        : teams.messages({ channel: team.teamsChannel, thread });
    return all.filter((message) => message.fromBot);
  }

  told(words: string | RegExp) {
    const matches = (text: string) =>
      typeof words === 'string' ? text.includes(words) : words.test(text);
    return eventually(`a reply with ${words}`, () =>
      this.replies().find(({ plainText }) => matches(plainText)),
    ).catch((error) => {
      throw new Error(
        `${error.message}\n${this.replies()
          .map(({ plainText }) => plainText)
          .join('\n')}`,
      );
    });
  }
}
