export type ListenerStates = Partial<Record<'slack' | 'discord', 'up' | 'down'>>;

interface Listener {
  readonly isConnected: boolean;
  stop(): Promise<void>;
}

/** This process's own connections to the chat platforms that call no webhook. */
export class Listeners {
  readonly #byPlatform = new Map<keyof ListenerStates, Listener>();

  add(platform: keyof ListenerStates, listener: Listener | undefined): void {
    if (listener) this.#byPlatform.set(platform, listener);
  }

  states(): ListenerStates {
    return Object.fromEntries(
      [...this.#byPlatform].map(([name, { isConnected }]) => [name, isConnected ? 'up' : 'down']),
    );
  }

  countDown(): number {
    return [...this.#byPlatform.values()].filter(({ isConnected }) => !isConnected).length;
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#byPlatform.values()].map((listener) => listener.stop()));
  }
}
