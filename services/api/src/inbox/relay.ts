import { type Logger, messageOf } from '@rookery/runtime';
import type { InboxEvent } from '@rookery/schemas';
import type { Inbox, InboxEntry } from '@rookery/store';
import { isGrpcServiceError } from '@temporalio/client';
import { type Dispatcher, workflowIdFor } from './dispatcher';

/** A burst waits in the inbox instead of flooding Temporal. */
const CONCURRENCY = 8;
const LEASE_MS = 15_000;
const IDLE_POLL_MS = 500;
const OUTAGE_PAUSE_MS = 1000;
/** With doubling pauses, about 17 minutes. */
const FAILURES_BEFORE_PARKING = 11;

// gRPC: CANCELLED, UNKNOWN, DEADLINE_EXCEEDED, RESOURCE_EXHAUSTED, ABORTED, INTERNAL, UNAVAILABLE.
const OUTAGE_CODES = [1, 2, 4, 8, 10, 13, 14];

/** Moves events from the inbox to Temporal. Every API replica runs one; they share the work. */
export class Relay {
  #running: Promise<void> | undefined;
  #stopping = false;
  #wake = Promise.withResolvers<undefined>();

  constructor(
    private readonly inbox: Inbox,
    private readonly dispatcher: Pick<Dispatcher, 'dispatch'>,
    private readonly logger: Logger,
  ) {}

  /** Once this resolves, the event will be acted on whatever crashes. */
  async accept(event: InboxEvent): Promise<void> {
    const workflowId = workflowIdFor(event);
    const isNew = await this.inbox.add(event, workflowId);
    this.logger.info(
      { workflowId, type: event.type },
      isNew ? 'Event stored' : 'Repeated event ignored',
    );
    this.#wake.resolve(undefined);
  }

  start(): void {
    this.#running ??= this.#run();
  }

  /** Finishes the entries in hand. The rest stay in the inbox for another replica. */
  async stop(): Promise<void> {
    this.#stopping = true;
    this.#wake.resolve(undefined);
    await this.#running;
  }

  async #run(): Promise<void> {
    while (!this.#stopping) {
      this.#wake = Promise.withResolvers();
      try {
        const entries = await this.inbox.claim(CONCURRENCY, LEASE_MS);
        const results = await Promise.allSettled(entries.map((entry) => this.#relay(entry)));
        const failed = results.find((result) => result.status === 'rejected');
        if (failed) throw failed.reason;
        if (entries.length === 0) await pause(IDLE_POLL_MS, this.#wake.promise);
      } catch (error) {
        const reason = messageOf(rootCause(error));
        this.logger.warn(
          { reason },
          'Events are waiting in the inbox: Temporal or PostgreSQL is unavailable',
        );
        await pause(OUTAGE_PAUSE_MS);
      }
    }
  }

  /** Throws during an outage, which is no fault of the entry and never parks it. */
  async #relay(entry: InboxEntry): Promise<void> {
    const { id, workflowId } = entry;
    try {
      await this.dispatcher.dispatch(entry.open(), workflowId);
    } catch (err) {
      const cause = rootCause(err);
      const error = messageOf(cause);
      if (isGrpcServiceError(cause) && OUTAGE_CODES.includes(cause.code)) {
        await this.inbox.postpone(id, { delayMs: 0, failures: entry.failures, error });
        throw err;
      }
      const failures = entry.failures + 1;
      if (failures < FAILURES_BEFORE_PARKING) {
        this.logger.warn({ err, workflowId, failures }, 'An event could not be dispatched');
        return this.inbox.postpone(id, { delayMs: 1000 * 2 ** entry.failures, failures, error });
      }
      this.logger.error({ err, workflowId }, 'An event is parked. See `rookery inbox`');
      return this.inbox.park(id, error);
    }
    await this.inbox.markDispatched(id);
  }
}

function rootCause(error: unknown): unknown {
  return error instanceof Error && error.cause ? rootCause(error.cause) : error;
}

async function pause(ms: number, interruption?: Promise<unknown>): Promise<void> {
  const { promise, resolve } = Promise.withResolvers();
  const timer = setTimeout(resolve, ms);
  await Promise.race([promise, interruption ?? promise]);
  clearTimeout(timer);
}
