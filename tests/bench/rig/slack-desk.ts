import { eventually, type Stack } from '@rookery/cli/stack';
import { type Call, cast } from '@rookery/simulator';
import type { Ask, Organisation } from './organisation';
import { record, type Webhook } from './recorder';

const PATIENCE_MS = 120_000;
const channel = cast.teams.engineering.slackChannel;

/** What the simulator has seen of one request, by `performance.now()`. */
export interface Seen {
  cardAt?: number;
  card?: Call;
  addedAt?: number;
}

/** Asks and approves in Slack, and notes when each effect reaches the simulator. */
export class SlackDesk {
  /** Posts in requesters' threads: one when a request is opened, and one with its outcome. */
  replies = 0;
  readonly #seen = new Map<string, Seen>();

  constructor(
    private readonly stack: Stack,
    private readonly organisation: Organisation,
  ) {
    stack.simulator.watch((call) => this.#note(call));
  }

  seen({ label }: Pick<Ask, 'label'>): Seen {
    if (!this.#seen.has(label)) this.#seen.set(label, {});
    return this.#seen.get(label)!;
  }

  /** One message for each list, from people in turn. */
  mentions(messages: (Ask | Ask[])[]): Promise<Webhook[]> {
    const { people } = this.organisation;
    return record(this.stack, async () => {
      for (const [index, message] of messages.entries()) {
        const asks = [message].flat();
        const whom = asks.map(({ person }) => person.email).join(', ');
        await this.stack.simulator.slack.mention({
          from: people[index % people.length]!,
          channel,
          text: `add ${whom} to ${asks[0]!.team.name}`,
        });
      }
    });
  }

  approvals(asks: Ask[]): Promise<Webhook[]> {
    const { slack } = this.stack.simulator;
    return record(this.stack, async () => {
      for (const ask of asks) {
        const { ts } = this.seen(ask).card!.response as { ts: string };
        const [message] = slack.messages({ channel: cast.slack.adminChannel, thread: ts });
        await slack.click({ from: cast.people.ada, message: message!, button: 'Approve' });
      }
    });
  }

  /** A backlog drains in no fixed order, so this gives up only when none of them has moved. */
  async untilAll(asks: Ask[], effect: keyof Seen): Promise<void> {
    let left = asks.map((ask) => this.seen(ask));
    while (left.length > 0) {
      const someHaveIt = () => left.some((seen) => seen[effect]);
      await eventually(`${effect} of ${left.length} more requests`, someHaveIt, PATIENCE_MS);
      left = left.filter((seen) => !seen[effect]);
    }
  }

  async untilReplies(count: number): Promise<void> {
    await eventually(`${count} replies`, () => this.replies >= count, PATIENCE_MS);
  }

  #note(call: Call): void {
    const { body, params } = call.request;
    if (call.operation === 'graph.addMember') {
      const ask = this.organisation.askFor(params.team!, String(body['user@odata.bind']));
      this.seen(ask).addedAt = performance.now();
    }
    if (call.operation !== 'slack.chat.postMessage') return;
    if (body.channel === channel) this.replies++;
    if (body.channel !== cast.slack.adminChannel) return;
    // Both programs' posts name the person before the requester, and one team.
    const text = JSON.stringify([body.blocks, body.text]);
    const label = `${/person\d+@co\.test/.exec(text)} ${/crew\d+/.exec(text)}`;
    Object.assign(this.seen({ label }), { cardAt: performance.now(), card: call });
  }
}
