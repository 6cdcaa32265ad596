import type { Call, Person, SlackMessage } from '@rookery/simulator';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Courier } from '../../courier';
import { mention } from '../chat';
import type { Scene } from '../job';
import { OUTCOME } from './check';
import type { Petition, Press } from './petitions';

const BETWEEN_ROUNDS_MS = 1000;

export class ApprovalDriver {
  /** Slack shows a person one form at a time. */
  readonly #forms = new Map<Person, Promise<unknown>>();

  constructor(private readonly scene: Scene) {}

  async drive(petition: Petition, courier: Courier): Promise<void> {
    const { simulator, witness } = this.scene;
    const { email, change, askedIn, decidedIn, requester } = petition;
    const carded = witness.next(email, decidedIn.channel);
    const told = witness.next(email, askedIn.channel, OUTCOME);
    petition.thread = await mention(simulator, courier, askedIn, requester, `${change} ${email}`);

    const press = this.#buttonsOf(petition, await carded, courier);
    for (const [round, presses] of petition.rounds.entries()) {
      if (round > 0) await sleep(BETWEEN_ROUNDS_MS);
      await Promise.all(presses.map(press));
    }
    await told;
  }

  /** Everyone presses on the card as it first was, as a slow client would. */
  #buttonsOf({ decidedIn }: Petition, posted: Call, courier: Courier) {
    const { slack, teams } = this.scene.simulator;
    const { ts, id } = posted.outcome?.body as { ts?: string; id?: string };
    const query = { channel: decidedIn.channel, thread: ts ?? id };
    const [inSlack] = ts ? slack.messages(query) : [];
    const [inTeams] = id ? teams.messages(query) : [];

    return (press: Press): Promise<unknown> => {
      const { from, button } = press;
      press.at = Date.now();
      if (inTeams) return courier.deliver(teams.click({ from, message: inTeams, button }));
      if (button === 'Reject') return this.#rejectInSlack(press, inSlack!, courier);
      return courier.deliver(slack.click({ from, message: inSlack!, button }));
    };
  }

  async #rejectInSlack(press: Press, message: SlackMessage, courier: Courier): Promise<unknown> {
    const { slack } = this.scene.simulator;
    const { from, button } = press;
    const submit = async () => {
      slack.closeModal(from);
      // A form that does not open is no event: the person presses again.
      while (!slack.modal(from)) {
        await slack.click({ from, message, button });
        if (!slack.modal(from)) await sleep(500);
      }
      press.at = Date.now();
      return slack.submitModal({ from, text: 'Not now' });
    };
    const submitted = (this.#forms.get(from) ?? Promise.resolve()).then(submit, submit);
    this.#forms.set(from, submitted);
    return courier.deliver(submitted);
  }
}
