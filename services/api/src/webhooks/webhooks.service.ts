import { Inject, Injectable, ServiceUnavailableException } from '@nestjs/common';
import {
  type Received,
  type WebhookReceiver,
  WebhookRefusal,
  type WebhookRequest,
} from '@rookery/connectors/chat';
import { renderForTeams } from '@rookery/connectors/teams';
import type { Runtime } from '@rookery/runtime';
import type { Line } from '@rookery/schemas';
import type { chatCommand } from '@rookery/workflows';
import { type Client, WorkflowNotFoundError } from '@temporalio/client';
import { setTimeout as sleep } from 'node:timers/promises';
import { workflowIdFor } from '../inbox/dispatcher';
import { Relay } from '../inbox/relay';
import { RUNTIME, TEMPORAL } from '../tokens';

/** Teams waits five seconds for an outgoing webhook. */
const INLINE_REPLY_MS = 4000;
const NOT_READY: Line[] = [['Received, and I am working on it. Ask me for "status" in a moment.']];

@Injectable()
export class WebhooksService {
  constructor(
    @Inject(Relay) private readonly relay: Relay,
    @Inject(TEMPORAL) private readonly temporal: Client,
    @Inject(RUNTIME) private readonly runtime: Runtime,
  ) {}

  /** Verifies and stores. Only then may the caller acknowledge. */
  async take(receiver: WebhookReceiver | undefined, request: WebhookRequest): Promise<Received> {
    if (!receiver) throw new WebhookRefusal(401, 'This webhook is not configured.');
    const received = await receiver.receive(request);
    if (received.event) {
      await this.relay.accept(received.event).catch((cause: unknown) => {
        throw new ServiceUnavailableException('The event could not be stored. Send it again.', {
          cause,
        });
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
    const lines = await this.#replyOf(workflowIdFor(event), deadline);
    return renderForTeams({ lines }, event.key, this.runtime.policy.timezone);
  }

  async #replyOf(workflowId: string, deadline: number): Promise<Line[]> {
    const run = this.temporal.workflow.getHandle<typeof chatCommand>(workflowId);
    while (Date.now() < deadline) {
      try {
        return await this.temporal.withDeadline(deadline, () => run.result());
      } catch (error) {
        if (!(error instanceof WorkflowNotFoundError)) break;
        await sleep(50); // The relay has not started it yet.
      }
    }
    return NOT_READY;
  }
}
