import {
  BadGatewayException,
  ConflictException,
  ForbiddenException,
  Inject,
  Injectable,
  ServiceUnavailableException,
  UnprocessableEntityException,
} from '@nestjs/common';
import { summarize } from '@rookery/connectors/chat';
import { digest, type Runtime } from '@rookery/runtime';
import { CONSOLE, type Instruction, type Order, type Sender } from '@rookery/schemas';
import type { Store } from '@rookery/store';
import type { consoleOrder } from '@rookery/workflows';
import type { Client } from '@temporalio/client';
import { randomUUID } from 'node:crypto';
import { awaitResult } from '../inbox/await-result';
import { workflowIdFor } from '../inbox/dispatcher';
import { Relay } from '../inbox/relay';
import type { Caller } from '../rest';
import { RUNTIME, STORE, TEMPORAL } from '../tokens';

const WAIT_MS = 12_000;

export const NOT_YET = {
  status: 'accepted',
  message: 'This is stored and will be carried out, but it has not been yet.',
} as const;

interface From {
  caller: Caller;
  idempotencyKey?: string;
}

export interface Placed {
  /** Whatever the order creates is stored under a key made from this one. */
  key: string;
  outcome: { status: 'done' | 'accepted'; message: string };
  deadline: number;
}

export function senderOf({ email, name, directoryId, role }: Caller): Sender {
  return { id: email, name, directoryId, belowAdmin: role !== 'admin' || undefined };
}

/** Sends a call down the path of a chat message: the inbox, then a workflow. So it is never lost. */
@Injectable()
export class Orders {
  constructor(
    @Inject(Relay) private readonly relay: Relay,
    @Inject(STORE) private readonly store: Store,
    @Inject(TEMPORAL) private readonly temporal: Client,
    @Inject(RUNTIME) private readonly runtime: Runtime,
  ) {}

  /** Once this resolves, the order will be carried out. */
  async keep(
    { caller, idempotencyKey = randomUUID() }: From,
    instruction: Instruction,
  ): Promise<Order> {
    const [key, at] = [digest('order', caller.email, idempotencyKey), Date.now()];
    const order: Order = {
      type: 'order',
      key,
      at,
      place: CONSOLE,
      sender: senderOf(caller),
      instruction,
    };
    await this.relay.accept(order).catch((cause: unknown) => {
      throw new ServiceUnavailableException('This could not be stored. Send it again.', { cause });
    });
    if ((await this.store.inbox.workflowIdOf(key)) !== workflowIdFor(order)) {
      throw new UnprocessableEntityException('This Idempotency-Key was used for another call.');
    }
    return order;
  }

  /** Also waits a while for the answer, and throws it if it is a refusal. */
  async place(from: From, instruction: Instruction): Promise<Placed> {
    const order = await this.keep(from, instruction);
    const { key, at } = order;
    const deadline = at + WAIT_MS;
    const answer = await awaitResult<typeof consoleOrder>(
      this.temporal,
      workflowIdFor(order),
      deadline,
    );
    if (!answer) return { key, deadline, outcome: NOT_YET };
    const message = summarize(answer, this.runtime.policy.timezone);
    if (answer.refusal === 'forbidden') throw new ForbiddenException(message);
    if (answer.refusal === 'conflict') throw new ConflictException(message);
    if (answer.refusal)
      throw new BadGatewayException(`${message} To try again, use a new Idempotency-Key.`);
    return { key, deadline, outcome: { status: 'done', message } };
  }
}
