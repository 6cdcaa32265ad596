import { Controller, Inject, NotFoundException } from '@nestjs/common';
import type { Connection } from '@rookery/connectors/connections';
import type { Runtime } from '@rookery/runtime';
import { consoleActor, type FailedEffect, type ParkedEntry, type Store } from '@rookery/store';
import type { Client } from '@temporalio/client';
import { randomUUID } from 'node:crypto';
import { type Answer, type Call, type Caller, Endpoint, runUrl, toPage } from '../rest';
import { RUNTIME, STORE, TEMPORAL } from '../tokens';
import { ChangeFeed } from './change-feed';
import { EffectRetries } from './effect-retries';

@Controller()
export class OperationsController {
  /** Callers who come together share one round of checks. */
  #checking: Promise<Connection[]> | undefined;

  constructor(
    @Inject(RUNTIME) private readonly runtime: Runtime,
    @Inject(STORE) private readonly store: Store,
    @Inject(TEMPORAL) private readonly temporal: Client,
    @Inject(ChangeFeed) private readonly changes: ChangeFeed,
    @Inject(EffectRetries) private readonly retries: EffectRetries,
  ) {}

  @Endpoint('watchChanges')
  async watch({
    caller,
    credential,
    reply,
  }: Call<'watchChanges'>): Promise<Answer<'watchChanges'>> {
    const stream = await this.changes.listen({ caller, credential });
    // nginx must not buffer it, and a shutdown must not wait for its connection to fall idle.
    reply.headers({ 'x-accel-buffering': 'no', connection: 'close' });
    reply.raw.once('close', () => stream.destroy());
    return stream;
  }

  @Endpoint('listParkedEvents')
  async parked({ query }: Call<'listParkedEvents'>): Promise<Answer<'listParkedEvents'>> {
    const entries = await this.store.inbox.listParked(query.cursor, query.limit + 1);
    const view = ({ receivedAt, error, ...entry }: ParkedEntry) => ({
      ...entry,
      receivedAt: receivedAt.toISOString(),
      error: this.runtime.redact(error ?? ''),
    });
    return toPage(entries, query.limit, ({ id }) => id, view);
  }

  @Endpoint('retryParkedEvent')
  async requeue(call: Call<'retryParkedEvent'>): Promise<Answer<'retryParkedEvent'>> {
    const { id } = call.params;
    if ((await this.store.inbox.requeueParked(id)) === 0)
      throw new NotFoundException(`Event ${id} is not parked.`);
    await this.#record('retry-event', call.caller, { event: id });
    return { status: 'accepted', message: 'The event is back in line.' };
  }

  @Endpoint('listFailedEffects')
  async failed({ query }: Call<'listFailedEffects'>): Promise<Answer<'listFailedEffects'>> {
    const effects = await this.store.effects.listFailed(query.cursor, query.limit + 1);
    const view = ({ origin, since, error, ...effect }: FailedEffect) => ({
      ...effect,
      error: this.runtime.redact(error),
      since: since.toISOString(),
      runUrl: runUrl(this.runtime.settings, origin?.workflowId),
    });
    return toPage(effects, query.limit, ({ id }) => id, view);
  }

  @Endpoint('retryFailedEffect')
  async retry(call: Call<'retryFailedEffect'>): Promise<Answer<'retryFailedEffect'>> {
    const effect = await this.store.effects.findFailed(call.params.id);
    if (!effect) throw new NotFoundException(`Effect ${call.params.id} is not a failed one.`);
    await this.retries.retry(effect);
    await this.#record('retry-effect', call.caller, { key: effect.key, kind: effect.kind });
    return { status: 'accepted', message: 'Another attempt is starting.' };
  }

  @Endpoint('listConnections')
  async connections(): Promise<Answer<'listConnections'>> {
    // On demand: it loads SDKs that the API has no other use for.
    const { checkConnections } = await import('@rookery/connectors/connections');
    const parts = { temporal: this.temporal, database: this.store };
    this.#checking ??= checkConnections(this.runtime, parts).finally(() => {
      this.#checking = undefined;
    });
    return { items: await this.#checking };
  }

  async #record(action: string, caller: Caller, details: object): Promise<void> {
    const entry = { job: 'operations', action, actor: consoleActor(caller), details };
    await this.store.audit.append({ key: `${action}:${randomUUID()}`, ...entry });
  }
}
