import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import type { Dice } from '../dice';

/** Slack's deadline, which is the shortest of the three. */
const ACKNOWLEDGE_WITHIN_MS = 3000;
const TWIN_SHARE = 0.05;
const LOST_ANSWER_SHARE = 0.03;

/** Hands each delivery to the next API, dead or alive. The simulator makes a connection for each. */
export class Balancer {
  /** While set, some deliveries go to both APIs at once, and some acknowledgements are lost. */
  faulty = false;
  readonly counts = { sentTwiceAtOnce: 0, acknowledgementsLost: 0 };
  readonly #server = createServer((client) => this.#pass(client));
  #turn = 0;

  constructor(
    private readonly ports: readonly number[],
    private readonly dice: Dice,
  ) {}

  async listen(): Promise<string> {
    await once(this.#server.listen(0, '127.0.0.1').unref(), 'listening');
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  #pass(client: Socket): void {
    const turn = this.#turn++;
    const api = this.#forward(client, turn).on('error', () => client.destroy());
    // Only the sender gives up: a frozen API still finds the request when it wakes.
    client.setTimeout(ACKNOWLEDGE_WITHIN_MS, () => client.destroy());
    client.on('error', () => undefined).once('close', () => api.resume());

    if (this.faulty && this.dice.chance(TWIN_SHARE)) {
      this.#forward(client, turn + 1)
        .on('error', () => undefined)
        .once('data', () => this.counts.sentTwiceAtOnce++);
    }
    if (this.faulty && this.dice.chance(LOST_ANSWER_SHARE)) {
      api.once('data', () => {
        this.counts.acknowledgementsLost++;
        client.destroy();
      });
    } else {
      api.pipe(client);
    }
  }

  #forward(client: Socket, turn: number): Socket {
    const api = connect(this.ports[turn % this.ports.length]!, '127.0.0.1');
    client.on('data', (bytes) => api.write(bytes));
    return api;
  }
}
