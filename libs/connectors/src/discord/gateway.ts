import type { SessionInfo } from '@discordjs/ws';
import type { Logger } from '@rookery/runtime';
import { setTimeout as sleep } from 'node:timers/promises';
import type { DiscordApi } from './api';
import { hasMessageContent } from './grants';

const GUILD_MESSAGES = 1 << 9;
const MESSAGE_CONTENT = 1 << 15;
const HOUR_MS = 3_600_000;
const LONGEST_PAUSE_MS = 10 * 60_000;
const CLOSE_WITHIN_MS = 1000;

interface Handlers {
  message(payload: unknown): void;
  /** After each new or resumed session. */
  connected(): void;
}

/** The gateway, connected until it is stopped. The SDK resumes; this starts afresh when it gives up. */
export class DiscordGateway {
  readonly #stopping = new AbortController();
  readonly #running: Promise<void>;
  #identifiedAt: number[] = [];
  isConnected = false;

  constructor(
    private readonly api: DiscordApi,
    private readonly handlers: Handlers,
    private readonly logger: Pick<Logger, 'info' | 'warn'>,
  ) {
    this.#running = this.#stayConnected();
  }

  /** The SDK's close can hang in mid-handshake, and nothing depends on it. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await Promise.race([this.#running, sleep(CLOSE_WITHIN_MS, undefined, { ref: false })]);
  }

  async #stayConnected(): Promise<void> {
    const { signal } = this.#stopping;
    for (let failures = 0; !signal.aborted; failures++) {
      await this.#listen().catch((err: unknown) =>
        this.logger.warn({ err }, "Discord's gateway is not connected"),
      );
      const pauseMs = Math.min(60_000, 1000 * 2 ** failures);
      await sleep(pauseMs, undefined, { signal }).catch(() => undefined);
    }
  }

  async #listen(): Promise<void> {
    const { WebSocketManager, WebSocketShardEvents: Events } = await import('@discordjs/ws');
    // Asking for an intent that was not granted closes the connection.
    const intents = GUILD_MESSAGES | ((await hasMessageContent(this.api)) ? MESSAGE_CONTENT : 0);
    const { signal } = this.#stopping;
    let session: SessionInfo | null = null;
    let over = false;
    const manager = new WebSocketManager({
      token: this.api.settings.DISCORD_BOT_TOKEN,
      rest: await this.api.rest(),
      intents,
      shardCount: 1,
      // Asked before each connection: the only way to hold back one that the SDK has planned.
      retrieveSessionInfo: () => (over ? new Promise<never>(() => undefined) : session),
      updateSessionInfo: (_shard, info) => void (session = info),
      buildIdentifyThrottler: () => ({ waitForIdentify: (_shard, closed) => this.#pace(closed) }),
    });
    let outageIsLogged = false;
    // The SDK tries again twice a second, and says nothing.
    const lost = (cause: object): void => {
      if (over || outageIsLogged) return;
      this.isConnected = false;
      this.logger.warn(cause, "The connection to Discord's gateway is down");
      outageIsLogged = true;
    };
    const connected = (): void => {
      outageIsLogged = false;
      this.logger.info("Connected to Discord's gateway");
      this.isConnected = !over;
      this.handlers.connected();
    };
    manager.on(Events.Ready, connected).on(Events.Resumed, connected);
    manager.on(Events.SocketError, (err) => lost({ err }));
    manager.on(Events.Closed, (closeCode) => lost({ closeCode }));
    manager.on(Events.Dispatch, ({ t, d }) => {
      if (String(t) === 'MESSAGE_CREATE') this.handlers.message(d);
    });

    const { promise: ended, resolve, reject } = Promise.withResolvers<unknown>();
    manager.on(Events.Error, reject);
    signal.addEventListener('abort', resolve);
    try {
      if (signal.aborted) return;
      manager.connect().catch(reject);
      await ended;
    } finally {
      over = true;
      this.isConnected = false;
      signal.removeEventListener('abort', resolve);
      await Promise.race([manager.destroy(), sleep(CLOSE_WITHIN_MS, undefined, { ref: false })]);
    }
  }

  /** Discord resets a token that starts 1,000 sessions in a day, so each in a row waits longer. */
  async #pace(signal: AbortSignal): Promise<void> {
    const recent = this.#identifiedAt.filter((time) => time > Date.now() - HOUR_MS);
    const dueAt = (recent.at(-1) ?? 0) + Math.min(LONGEST_PAUSE_MS, 2500 * 2 ** recent.length);
    await sleep(Math.max(0, dueAt - Date.now()), undefined, { signal });
    this.#identifiedAt = [...recent, Date.now()];
  }
}
