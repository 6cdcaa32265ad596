import type { Call, CallLog, WebhookOperation } from './calls';
import type { Faults } from './faults';
import { decodeBody, isLoopback, parseJsonOrKeep } from './http';

export interface WebhookRequest {
  path: string;
  headers: Record<string, string>;
  body: string;
}

export interface SendOptions<Credential extends string> {
  credential?: Credential;
  /** Sends the same content under a new event or activity id, as both vendors sometimes do. */
  newId?: boolean;
}

export interface Delivery<Options = SendOptions<never>> {
  /** 0 when the connection was refused or broken, or no answer came in time. */
  status: number;
  /** Parsed, if it is JSON. */
  body: unknown;
  headers: Record<string, string>;
  durationMs: number;
  /** Sends it again, freshly signed. Options that are left out stay as they first were. */
  redeliver(options?: Options): Promise<Delivery<Options>>;
}

/** Builds one attempt. `repeat` is 0 for the first. */
type Compose<Options> = (
  options: Options,
  repeat: number,
) => WebhookRequest | Promise<WebhookRequest>;

/** The longest that either vendor waits. */
const ANSWER_DEADLINE_MS = 15_000;

export class Webhooks {
  private apiUrl?: string;
  /** Another way than HTTP. It returns nothing for a delivery that it does not carry. */
  carrier?: (call: Call) => Promise<{ status: number; body?: unknown }> | undefined;

  constructor(
    private readonly log: CallLog,
    private readonly faults: Faults,
  ) {}

  connect(apiUrl: string): void {
    if (!isLoopback(apiUrl)) throw new Error(`The simulator sends to loopback only: ${apiUrl}`);
    this.apiUrl = apiUrl.replace(/\/$/, '');
  }

  async send<Options extends SendOptions<string>>(
    operation: WebhookOperation,
    first: Options,
    compose: Compose<Options>,
    carrier = this.carrier,
  ): Promise<Delivery<Options>> {
    let repeat = 0;
    const attempt = async (changes?: Partial<Options>) => {
      const request = await compose({ ...first, ...changes }, repeat++);
      const { call, ...answer } = await this.post(operation, request, carrier);
      const redeliver = async (options?: Options) => (await attempt(options)).delivery;
      const delivery: Delivery<Options> = { ...answer, redeliver };
      return { call, delivery };
    };

    const { call, delivery } = await attempt();
    const fault = this.faults.claim(call)?.rule.fault;
    if (fault?.kind === 'repeat') {
      for (let copy = 0; copy < (fault.copies ?? 1); copy++) {
        await attempt({ ...first, newId: fault.newId });
      }
    }
    return delivery;
  }

  private async post(
    operation: WebhookOperation,
    { path, headers, body }: WebhookRequest,
    carrier: Webhooks['carrier'],
  ): Promise<{ call: Call } & Omit<Delivery, 'redeliver'>> {
    if (!this.apiUrl) throw new Error('Call connect({ apiUrl }) before sending a webhook.');
    const call = this.log.begin(operation, {
      method: 'POST',
      path,
      params: {},
      query: {},
      headers,
      body: decodeBody(headers['content-type'], body),
    });
    const carried = await carrier?.(call);
    if (carried) {
      const { status, body } = carried;
      Object.assign(call, { status, response: body });
      return { call, status, body, headers: {}, durationMs: Date.now() - call.at };
    }
    let answerHeaders = {};
    try {
      const response = await fetch(this.apiUrl + path, {
        method: 'POST',
        // A kept connection would fail the first delivery after the receiver restarts.
        headers: { ...headers, connection: 'close' },
        body,
        redirect: 'manual',
        signal: AbortSignal.timeout(ANSWER_DEADLINE_MS),
      });
      call.response = parseJsonOrKeep(await response.text());
      call.status = response.status;
      answerHeaders = Object.fromEntries(response.headers);
    } catch {
      // A receiver that is down is an outcome to report, as status 0.
    }
    const durationMs = Date.now() - call.at;
    return { call, status: call.status, body: call.response, headers: answerHeaders, durationMs };
  }
}
