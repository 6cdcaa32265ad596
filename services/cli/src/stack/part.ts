import type { Server } from '../servers';

/** One process of the stack, which can be stopped and started again on the same port and data. */
export class Part<T extends Server = Server> {
  #server: T | undefined;

  constructor(
    private readonly launch: () => Promise<T>,
    private readonly onCrash: () => void,
  ) {}

  async start(): Promise<T> {
    if (this.#server) return this.#server;
    const server = await this.launch();
    this.#server = server;
    void server.exited.then(() => {
      if (this.#server !== server) return;
      this.#server = undefined;
      this.onCrash();
    });
    return server;
  }

  async stop(): Promise<void> {
    await this.#disown()?.stop();
  }

  async kill(): Promise<void> {
    await this.#disown()?.kill();
  }

  #disown(): T | undefined {
    const server = this.#server;
    this.#server = undefined;
    return server;
  }
}
