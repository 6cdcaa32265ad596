import { ServiceUnavailableException } from '@nestjs/common';
import type { Logger } from '@rookery/runtime';
import { type Topic, TOPICS } from '@rookery/schemas/api';
import type { ChangeCounts, Store } from '@rookery/store';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Admission } from '../rest/caller';
import { TooManyRequests } from '../rest/problems';

const POLL_MS = 400;
/** Proxies close a connection that has been silent for a minute. */
const KEEP_ALIVE_MS = 20_000;
const STREAMS_FOR_EACH_PERSON = 20;

/**
 * Tells this process's listeners of changes made by any process. While anyone listens it polls the
 * store's counters: unlike NOTIFY, that makes no commit wait for another, and suits any pooler.
 */
export class ChangeFeed {
  readonly #listeners = new Map<PassThrough, Admission>();
  #polling = false;
  #closed = false;

  constructor(
    private readonly store: Pick<Store, 'changeCounts' | 'credentials'>,
    private readonly logger: Logger,
  ) {}

  /** Every change that is made after this resolves is announced. */
  async listen(admission: Admission): Promise<PassThrough> {
    const counts = await this.store.changeCounts();
    if (this.#closed) throw new ServiceUnavailableException('This process is shutting down.');
    const { email } = admission.caller;
    const own = [...this.#listeners.values()].filter(({ caller }) => caller.email === email);
    if (own.length >= STREAMS_FOR_EACH_PERSON) throw new TooManyRequests('open streams', 30);

    const stream = new PassThrough();
    const keepAlive = setInterval(() => this.#send(stream, ':\n\n'), KEEP_ALIVE_MS);
    stream.once('close', () => {
      clearInterval(keepAlive);
      this.#listeners.delete(stream);
    });
    this.#listeners.set(stream, admission);
    this.#send(stream, 'retry: 2000\n\n');
    if (!this.#polling) void this.#poll(counts);
    return stream;
  }

  /** An open stream would keep the server from closing. */
  close(): void {
    this.#closed = true;
    this.#endAll();
  }

  async #poll(counts: ChangeCounts): Promise<void> {
    this.#polling = true;
    // A counter moves just before its change is visible, so each change is announced twice.
    let echoes: Topic[] = [];
    try {
      while (await sleep(POLL_MS).then(() => this.#listeners.size > 0)) {
        await this.#endLapsed();
        const latest = await this.store.changeCounts();
        const moved = TOPICS.filter((topic) => latest[topic] !== counts[topic]);
        for (const topic of new Set([...moved, ...echoes])) this.#announce(topic);
        [counts, echoes] = [latest, moved];
      }
    } catch (err) {
      // Nobody's credential can be checked. Each will connect again, and read everything anew.
      if (!this.#closed) this.logger.warn({ err }, 'Live updates were interrupted');
      this.#endAll();
    }
    this.#polling = false;
  }

  async #endLapsed(): Promise<void> {
    const listeners = [...this.#listeners];
    const ids = listeners.map(([, { credential }]) => credential.id);
    const live = await this.store.credentials.stillLive(ids);
    for (const [stream, { credential }] of listeners)
      if (!live.has(credential.id)) this.#end(stream);
  }

  #announce(topic: Topic): void {
    for (const [stream, { caller }] of this.#listeners) {
      if (topic !== 'audit' || caller.role === 'admin')
        this.#send(stream, `event: change\ndata: ${topic}\n\n`);
    }
  }

  /** Drops a listener that has stopped reading. */
  #send(stream: PassThrough, text: string): void {
    if (stream.writable && !stream.write(text)) stream.destroy();
  }

  #end(stream: PassThrough): void {
    this.#listeners.delete(stream);
    stream.end();
  }

  #endAll(): void {
    for (const stream of this.#listeners.keys()) this.#end(stream);
  }
}
