import { setTimeout as sleep } from 'node:timers/promises';

export interface Running {
  pid?: number;
  exited: Promise<unknown>;
  stop(): Promise<void>;
  kill(): Promise<void>;
}

const MAX_STARTS = 20;

/** One process of the cluster, which comes back after every death, as under any supervisor. */
export class Member {
  /** How often it ended though nobody had killed it. */
  collapses = 0;
  #running: Running | undefined;
  #starting: Promise<void> | undefined;
  #ended = false;

  constructor(
    readonly name: string,
    private readonly launch: () => Promise<Running>,
  ) {}

  get pid(): number | undefined {
    return this.#running?.pid;
  }

  /** Resolves once it is up. A service gives up if a server is down, and so may need several starts. */
  start(attempts = MAX_STARTS): Promise<void> {
    if (this.#running) return Promise.resolve();
    return (this.#starting ??= this.#start(attempts).finally(() => (this.#starting = undefined)));
  }

  /** Sends SIGKILL before its first await. False if it was down already. */
  async kill(): Promise<boolean> {
    const running = this.#disown();
    await running?.kill();
    return running !== undefined;
  }

  /** Returns how to wake it, unless it is down. */
  freeze(): (() => void) | undefined {
    const running = this.#running;
    if (!running?.pid) return undefined;
    const { pid } = running;
    process.kill(pid, 'SIGSTOP');
    return () => {
      if (this.#running === running) process.kill(pid, 'SIGCONT');
    };
  }

  /** For good. Only `kill` ends a frozen process. */
  async end(how: 'stop' | 'kill'): Promise<void> {
    this.#ended = true;
    await this.#starting?.catch(() => undefined);
    await this.#disown()?.[how]();
  }

  async #start(attempts: number): Promise<void> {
    for (let attempt = 1; !this.#ended; attempt++) {
      try {
        return this.#adopt(await this.launch());
      } catch (error) {
        if (attempt === attempts) throw error;
        if (!this.#ended) await sleep(1000);
      }
    }
  }

  #adopt(running: Running): void {
    this.#running = running;
    void running.exited.then(() => {
      if (this.#running !== running) return;
      this.#disown();
      this.collapses++;
      // The collapse has failed the run already.
      this.start().catch(() => undefined);
    });
  }

  #disown(): Running | undefined {
    const running = this.#running;
    this.#running = undefined;
    return running;
  }
}
