import type { Click, Line, Notice } from '@rookery/schemas';
import { condition, log, sleep } from '@temporalio/workflow';
import { whisper } from '../chat/activities';
import { Lanes } from '../chat/lanes';
import { setbackFrom } from '../failures';
import { announce, showCard, showCardPatiently } from './activities';

const FIRST_PAUSE_MS = 30_000;
const LONGEST_PAUSE_MS = 6 * 3_600_000;

/** Keeps a request's card, its requester and its approvers up to date, in the background. */
export class Announcer {
  #cardIsStale = false;
  #closing = false;
  readonly #lanes = new Lanes();

  constructor(private readonly number: number) {}

  /** Changes that come faster than the card can be drawn are shown together. */
  refreshCard(afterMs = 0): void {
    if (this.#cardIsStale) return;
    this.#cardIsStale = true;
    this.#lanes.add('card', async () => {
      if (afterMs > 0) await sleep(afterMs);
      await this.#drawCard();
    });
  }

  tellRequester(notice: Notice): void {
    this.#lanes.add('requester', () => announce(this.number, notice));
  }

  /** These go in the card's thread, so they follow the card. */
  tellApprovers(notice: Notice): void {
    this.#lanes.add('card', () => announce(this.number, notice));
  }

  whisper(click: Click, answer: Line): void {
    this.#lanes.add('whispers', () => whisper(click, [answer]));
  }

  drain(): Promise<void> {
    this.#closing = true;
    return this.#lanes.drain();
  }

  /** Without its card nobody can decide a request, so this outlasts an operator's repair. */
  async #drawCard(): Promise<void> {
    for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      this.#cardIsStale = false;
      try {
        return await showCard(this.number);
      } catch (error) {
        const { permanent, message } = setbackFrom(error);
        log.error('The approval card could not be shown', { reason: message });
        if (pause === FIRST_PAUSE_MS) this.tellRequester({ type: 'unreachable' });
        if (permanent) return;
        await condition(() => this.#closing || this.#cardIsStale, pause);
        if (this.#cardIsStale) return; // The next drawing is already in line.
        if (this.#closing) return showCardPatiently(this.number);
      }
    }
  }
}
