import { Controller, Get, Inject, Res } from '@nestjs/common';
import type { Store } from '@rookery/store';
import type { Client } from '@temporalio/client';
import type { FastifyReply } from 'fastify';
import { Public } from '../rest';
import { STORE, TEMPORAL } from '../tokens';
import { Listeners, type ListenerStates } from './listeners';

const PROBE_MS = 1500;

interface Health extends ListenerStates {
  /** `degraded`: events are still taken, but something waits for Temporal, a socket or an operator. */
  status: 'ok' | 'degraded' | 'down';
  database: 'up' | 'down';
  temporal: 'up' | 'down';
  inbox?: { waiting: number; parked: number };
}

@Public({ limited: false })
@Controller('health')
export class HealthController {
  constructor(
    @Inject(STORE) private readonly store: Store,
    @Inject(TEMPORAL) private readonly temporal: Client,
    @Inject(Listeners) private readonly listeners: Listeners,
  ) {}

  @Get()
  async health(@Res({ passthrough: true }) reply: FastifyReply): Promise<Health> {
    const [inbox, temporal] = await Promise.all([
      this.store.inbox.backlog().catch(() => undefined),
      this.#probeTemporal(),
    ]);
    if (!inbox) {
      reply.status(503);
      return { status: 'down', database: 'down', temporal };
    }
    const isWell = temporal === 'up' && inbox.parked === 0 && this.listeners.countDown() === 0;
    return {
      status: isWell ? 'ok' : 'degraded',
      database: 'up',
      temporal,
      ...this.listeners.states(),
      inbox,
    };
  }

  @Get('live')
  live(): Pick<Health, 'status'> {
    return { status: 'ok' };
  }

  /** Ready means able to store an event. Temporal is left out: its outage must not stop intake. */
  @Get('ready')
  async ready(@Res({ passthrough: true }) reply: FastifyReply): Promise<Pick<Health, 'status'>> {
    if (await this.store.isReachable()) return { status: 'ok' };
    reply.status(503);
    return { status: 'down' };
  }

  #probeTemporal(): Promise<Health['temporal']> {
    const { workflowService, options } = this.temporal;
    return this.temporal
      .withDeadline(Date.now() + PROBE_MS, () =>
        workflowService.describeNamespace({ namespace: options.namespace }),
      )
      .then(
        () => 'up',
        () => 'down',
      );
  }
}
