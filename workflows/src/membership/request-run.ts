import type {
  Click,
  Line,
  MembershipRequestInput,
  RequestStatus,
  RequestStep,
} from '@rookery/schemas';
import {
  condition,
  makeContinueAsNewFunc,
  setHandler,
  upsertSearchAttributes,
  workflowInfo,
} from '@temporalio/workflow';
import { clickSignal, probeSignal } from '../chat/signals';
import { setbackFrom } from '../failures';
import { STATE } from '../search-attributes';
import { judgeClick, takeStep } from './activities';
import { Announcer } from './announcer';

const OPEN_STATES = ['pending', 'approved', 'active'];

/** The mechanics under `membershipRequest`: clicks in order, and every change made known. */
export class RequestRun {
  readonly number: number;
  readonly announcer: Announcer;
  #status: RequestStatus;
  readonly #clicks: Click[];

  constructor(private readonly input: MembershipRequestInput) {
    this.number = input.number;
    this.announcer = new Announcer(input.number);
    this.#status = input.status;
    this.#clicks = [...(input.clicks ?? [])];
    setHandler(clickSignal, (click) => void this.#clicks.push(click));
    setHandler(probeSignal, () => undefined);
    if (input.cardInMs !== null) this.announcer.refreshCard(input.cardInMs);
  }

  get status(): RequestStatus {
    return this.#status;
  }

  /**
   * Judges clicks, one at a time, until `deadline` or until `waiting` no longer holds. Returns
   * whether it still holds. A click made before the deadline counts, however late it is judged.
   */
  async serveClicks(
    deadline: number,
    waiting: (status: RequestStatus) => boolean,
  ): Promise<boolean> {
    while (waiting(this.#status)) {
      if (workflowInfo().continueAsNewSuggested) await this.#continueAsNew();
      const remaining = deadline - Date.now();
      const [next] = this.#clicks;
      if (next && (remaining > 0 || next.at <= deadline)) await this.#judgeNext();
      else if (remaining > 0) await condition(() => this.#clicks.length > 0, remaining);
      else return true;
    }
    return false;
  }

  async take(step: RequestStep): Promise<void> {
    this.adopt(await takeStep(this.number, `${step.type}:${this.#status.version}`, step));
  }

  /** Follows the stored request, which is the authority, and tells people what is new. */
  adopt(next: RequestStatus | undefined): void {
    const previous = this.#status;
    if (!next || next.version <= previous.version) return;
    this.#status = next;
    this.announcer.refreshCard();
    if (next.state === previous.state && next.blocked === previous.blocked) return;

    upsertSearchAttributes([{ key: STATE, value: next.blocked ? 'blocked' : next.state }]);
    if (next.blocked) {
      this.announcer.tellApprovers({ type: 'attention', sequence: next.version });
      this.announcer.tellRequester({ type: 'delayed', sequence: next.state === 'active' ? 1 : 0 });
    } else if (!OPEN_STATES.includes(next.state)) {
      this.announcer.tellRequester({ type: 'outcome' });
    } else if (next.state === 'active' && previous.state !== 'active') {
      this.announcer.tellRequester({ type: 'granted' });
    }
  }

  /** Answers the clicks that came too late, and waits until everyone has been told. */
  async finish(): Promise<void> {
    do {
      while (this.#clicks.length > 0) await this.#judgeNext();
      await this.announcer.drain();
    } while (this.#clicks.length > 0);
  }

  async #judgeNext(): Promise<void> {
    const click = this.#clicks.shift();
    if (!click) return;
    const { status, answer } = await judge(click);
    this.adopt(status);
    if (answer) this.announcer.whisper(click, answer);
  }

  async #continueAsNew(): Promise<never> {
    await this.announcer.drain();
    const { typedSearchAttributes } = workflowInfo();
    const next: MembershipRequestInput = {
      ...this.input,
      status: this.#status,
      clicks: this.#clicks,
      cardInMs: 0,
    };
    return makeContinueAsNewFunc({ typedSearchAttributes })(next);
  }
}

/** A click that cannot be checked does not count. */
export async function judge(click: Click): Promise<{ status?: RequestStatus; answer?: Line }> {
  try {
    return await judgeClick(click);
  } catch (error) {
    const { message } = setbackFrom(error);
    return {
      answer: [
        `I could not check that, so request #${click.choice.number} is unchanged. ${message}`,
      ],
    };
  }
}
