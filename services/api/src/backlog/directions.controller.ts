import { Controller, Inject, NotFoundException } from '@nestjs/common';
import type { Runtime } from '@rookery/runtime';
import type { BacklogOrder } from '@rookery/schemas';
import type { Store } from '@rookery/store';
import { Orders, type Placed } from '../orders/orders.service';
import { type Answer, type Call, Endpoint, requireJob } from '../rest';
import { RUNTIME, STORE } from '../tokens';

type From = Pick<Call<'startBacklogScan'>, 'caller' | 'idempotencyKey'>;

@Controller()
export class BacklogDirectionsController {
  constructor(
    @Inject(RUNTIME) private readonly runtime: Runtime,
    @Inject(STORE) private readonly store: Store,
    @Inject(Orders) private readonly orders: Orders,
  ) {}

  @Endpoint('addBacklogItem')
  async add(call: Call<'addBacklogItem'>): Promise<Answer<'addBacklogItem'>> {
    const { repository, ...fields } = call.body;
    const { key, outcome } = await this.#place(call, { action: 'add', repository, fields });
    return { ...outcome, number: (await this.store.backlog.events.withKey(key))?.item ?? null };
  }

  @Endpoint('startBacklogScan')
  async scan(call: Call<'startBacklogScan'>): Promise<Answer<'startBacklogScan'>> {
    return (await this.#place(call, { action: 'scan', ...call.body })).outcome;
  }

  @Endpoint('editBacklogItem')
  async edit(call: Call<'editBacklogItem'>): Promise<Answer<'editBacklogItem'>> {
    return (
      await this.#place(call, { action: 'edit', item: call.params.number, fields: call.body })
    ).outcome;
  }

  @Endpoint('messageBacklogItem')
  async message(call: Call<'messageBacklogItem'>): Promise<Answer<'messageBacklogItem'>> {
    return (await this.#place(call, { action: 'message', item: call.params.number, ...call.body }))
      .outcome;
  }

  @Endpoint('actOnBacklogItem')
  async act(call: Call<'actOnBacklogItem'>): Promise<Answer<'actOnBacklogItem'>> {
    return (await this.#place(call, { item: call.params.number, ...call.body })).outcome;
  }

  @Endpoint('moveBacklogItem')
  async move(call: Call<'moveBacklogItem'>): Promise<Answer<'moveBacklogItem'>> {
    return (await this.#place(call, { action: 'move', item: call.params.number, ...call.body }))
      .outcome;
  }

  @Endpoint('resetBacklogOrder')
  async resetOrder(call: Call<'resetBacklogOrder'>): Promise<Answer<'resetBacklogOrder'>> {
    return (await this.#place(call, { action: 'reset-order' })).outcome;
  }

  async #place(from: From, order: BacklogOrder): Promise<Placed> {
    requireJob(this.runtime.policy, 'backlog');
    if ('item' in order && !(await this.store.backlog.items.find({ number: order.item })))
      throw new NotFoundException(`There is no backlog item #${order.item}.`);
    return this.orders.place(from, { verb: 'backlog', order });
  }
}
