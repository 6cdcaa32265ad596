import { type Logger, messageOf } from '@rookery/runtime';
import type { DiscordSettings, Mention } from '@rookery/schemas';
import { CLOCK_SKEW_MS } from '../chat';
import { DiscordApi } from './api';
import { DiscordGateway } from './gateway';
import { Mentions } from './mentions';

const CATCH_UP_EVERY_MS = 5 * 60_000;
/** Whoever asked longer ago than this has stopped expecting it. */
const OLDEST_MS = 24 * 3_600_000;
/** Past this many, what the gateway brings is left to be found in the history. */
const MOST_WAITING = 500;

/** Shared by every API process. */
export interface Mailbox {
  /** Resolves once the mention is stored. A repeat must change nothing. */
  take(mention: Mention): Promise<void>;
  /** All that was said before this instant has been taken. */
  caughtUpTo(): Promise<number>;
  advanceTo(time: number): Promise<void>;
}

/**
 * The gateway takes no acknowledgement and promises no delivery, so it is only the quick way. The
 * sure one is the history, which is read after each connection or failure, and every few minutes.
 */
export class DiscordListener {
  readonly #mentions: Mentions;
  readonly #gateway: DiscordGateway;
  #inOrder = Promise.resolve();
  #waiting = 0;
  #timer: NodeJS.Timeout | undefined;
  #state: 'idle' | 'reading' | 'wanted again' = 'idle';
  #failures = 0;
  #stopped = false;

  constructor(
    settings: DiscordSettings,
    private readonly mailbox: Mailbox,
    private readonly logger: Pick<Logger, 'info' | 'warn'>,
  ) {
    const api = new DiscordApi(settings, true);
    this.#mentions = new Mentions(api);
    this.#gateway = new DiscordGateway(
      api,
      { message: (payload) => this.#hear(payload), connected: () => this.#catchUp() },
      logger,
    );
    this.#catchUp();
  }

  get isConnected(): boolean {
    return this.#gateway.isConnected;
  }

  /** What is in hand need not be finished: the next process to catch up finds it. */
  async stop(): Promise<void> {
    this.#stopped = true;
    clearTimeout(this.#timer);
    await this.#gateway.stop();
  }

  #hear(payload: unknown): void {
    if (this.#waiting >= MOST_WAITING) {
      if (this.#failures === 0) this.#catchUp();
      return;
    }
    this.#waiting++;
    this.#inOrder = this.#inOrder
      .then(async () => {
        const mention = await this.#mentions.fromGateway(payload);
        if (mention) await this.mailbox.take(mention);
      })
      .catch((error: unknown) => {
        const reason = messageOf(error);
        this.logger.warn({ reason }, 'A Discord message was not stored. It will be read again');
        if (this.#failures === 0) this.#catchUp();
      })
      .finally(() => this.#waiting--);
  }

  #catchUp(): void {
    if (this.#stopped) return;
    if (this.#state !== 'idle') {
      this.#state = 'wanted again';
      return;
    }
    clearTimeout(this.#timer);
    this.#state = 'reading';
    void this.#readHistory().then((pauseMs) => {
      const soon = this.#state === 'wanted again' && this.#failures === 0;
      this.#state = 'idle';
      this.#timer = setTimeout(() => this.#catchUp(), soon ? 0 : pauseMs).unref();
    });
  }

  /** Returns how long to wait before the next time. */
  async #readHistory(): Promise<number> {
    try {
      const began = Date.now();
      const since = Math.max(await this.mailbox.caughtUpTo(), began - OLDEST_MS) - CLOCK_SKEW_MS;
      for await (const mention of this.#mentions.since(since)) {
        if (this.#stopped) return 0;
        await this.mailbox.take(mention);
      }
      await this.mailbox.advanceTo(began);
      this.#failures = 0;
      return CATCH_UP_EVERY_MS;
    } catch (error) {
      this.logger.warn({ reason: messageOf(error) }, 'Catching up with Discord has to wait');
      return Math.min(30_000, 500 * 2 ** this.#failures++);
    }
  }
}
