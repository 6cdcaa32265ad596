import { Inject, Injectable, ServiceUnavailableException } from '@nestjs/common';
import {
  type Received,
  threadKey,
  type WebhookReceiver,
  WebhookRefusal,
  type WebhookRequest,
} from '@rookery/connectors/chat';
import { renderForTeams } from '@rookery/connectors/teams';
import { startsScan } from '@rookery/rules/backlog';
import type { Runtime } from '@rookery/runtime';
import type { ForgeEvent, InboxEvent, Line } from '@rookery/schemas';
import type { Store } from '@rookery/store';
import type { chatCommand } from '@rookery/workflows';
import type { Client } from '@temporalio/client';
import { AnalyticsGate } from '../analytics/gate';
import { awaitResult } from '../inbox/await-result';
import { workflowIdFor } from '../inbox/dispatcher';
import { Relay } from '../inbox/relay';
import { RUNTIME, STORE, TEMPORAL } from '../tokens';

/** Teams waits five seconds for an outgoing webhook. */
const INLINE_REPLY_MS = 4000;
const NOT_READY: Line[] = [['Received, and I am working on it. Ask me for "status" in a moment.']];

@Injectable()
export class WebhooksService {
  constructor(
    @Inject(Relay) private readonly relay: Relay,
    @Inject(AnalyticsGate) private readonly gate: AnalyticsGate,
    @Inject(STORE) private readonly store: Store,
    @Inject(TEMPORAL) private readonly temporal: Client,
    @Inject(RUNTIME) private readonly runtime: Runtime,
  ) {}

  /** Verifies and stores. Only then may the caller acknowledge. */
  async take(receiver: WebhookReceiver | undefined, request: WebhookRequest): Promise<Received> {
    if (!receiver) throw new WebhookRefusal(401, 'This webhook is not configured.');
    const received = await receiver.receive(request);
    const { event, activity } = received;
    try {
      await Promise.all([event && this.#keep(event), activity && this.gate.admit(activity)]);
    } catch (cause) {
      throw new ServiceUnavailableException('The event could not be stored. Send it again.', {
        cause,
      });
    }
    return received;
  }

  /** For an outgoing webhook, whose HTTP response is the only reply that it will ever get. */
  async takeAndReply(
    receiver: WebhookReceiver | undefined,
    request: WebhookRequest,
  ): Promise<object | undefined> {
    const deadline = Date.now() + INLINE_REPLY_MS;
    const { event } = await this.take(receiver, request);
    if (!event) return undefined;
    const reply = await awaitResult<typeof chatCommand>(
      this.temporal,
      workflowIdFor(event),
      deadline,
    );
    return renderForTeams({ lines: reply ?? NOT_READY }, event.key, this.runtime.policy.timezone);
  }

  async #keep(event: InboxEvent): Promise<void> {
    if (await this.#concernsRookery(event)) await this.relay.accept(event);
  }

  async #concernsBacklog(event: ForgeEvent): Promise<boolean> {
    const { backlog } = this.runtime.policy;
    if (!backlog) return false;
    if (event.change.kind === 'push')
      return backlog.repositories.some((each) => startsScan(each, event));
    return (await this.store.backlog.items.find({ branch: event.branch })) !== undefined;
  }

  /** What was not said to Rookery is stored only if it is about one of its tasks. */
  async #concernsRookery(event: InboxEvent): Promise<boolean> {
    if (event.type === 'forge') return this.#concernsBacklog(event);
    if (event.type !== 'review' && !(event.type === 'mention' && event.overheard)) return true;
    if (!this.runtime.policy.coding) return false;
    const { codingTasks } = this.store;
    return event.type === 'review'
      ? (await codingTasks.latestForPull(event.repo, event.pull)) !== undefined
      : codingTasks.isTaskThread(threadKey(event.place));
  }
}
