import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { PassThrough, Writable } from 'node:stream';
import { z } from 'zod';
import type { SupervisorProcess } from '../supervisor/supervisor';
import type { Guest } from './guest';

const outputSchema = z.object({ data: z.string(), ended: z.boolean() });

/** A Node process on the guest's machine, with the streams of a child process. */
export class RemoteProcess extends EventEmitter implements SupervisorProcess {
  readonly stdout = new PassThrough();
  readonly stdin = new Writable({
    decodeStrings: false,
    write: (text: string, _encoding, done) => this.#send({ text }, done),
    final: (done) => this.#send({ end: true }, done),
  });
  readonly #id = randomUUID();
  #isKilled = false;
  #isClosed = false;

  constructor(
    private readonly guest: Guest,
    nodeArguments: string[],
    /** Told before `close`, if the machine and not the process is why it ended. */
    private readonly onInterrupted: (error: unknown) => void,
  ) {
    super();
    this.#relayOutput(nodeArguments).then(
      () => this.#close(),
      (error: unknown) => this.#interrupt(error),
    );
  }

  kill(): void {
    if (this.#isKilled || this.#isClosed) return;
    this.#isKilled = true;
    this.#ask('kill', { type: 'kill' }, z.unknown()).then(
      // Should commands have replaced the guest, its word that the process has ended may never come.
      () => setTimeout(() => this.#close(), 5000).unref(),
      (error: unknown) => this.#interrupt(error),
    );
  }

  async #relayOutput(nodeArguments: string[]): Promise<void> {
    let request: object = { type: 'launch', nodeArguments };
    while (!this.#isClosed) {
      const { data, ended } = await this.#ask('out', request, outputSchema);
      const bytes = Buffer.from(data, 'base64');
      await new Promise((resolve) => this.stdout.write(bytes, resolve));
      if (ended) return;
      request = { type: 'receive' };
    }
  }

  #send(input: object, done: () => void): void {
    if (this.#isClosed) return done();
    void this.#ask('in', { type: 'send', ...input }, z.unknown())
      .catch((error: unknown) => this.#interrupt(error))
      .finally(done);
  }

  #ask<T>(lane: string, request: object, answer: z.ZodType<T>): Promise<T> {
    return this.guest.ask(`${this.#id}.${lane}`, { ...request, child: this.#id }, answer);
  }

  #interrupt(error: unknown): void {
    if (!this.#isClosed) this.onInterrupted(error);
    this.#close();
  }

  #close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.emit('close');
  }
}
