import { ConflictException, Controller, Inject, NotFoundException } from '@nestjs/common';
import { addressesOf, TERMS } from '@rookery/rules';
import type { Runtime } from '@rookery/runtime';
import { type AdminAct, type AnalyticsStore, consoleActor, type Store } from '@rookery/store';
import { randomUUID } from 'node:crypto';
import { Orders } from '../orders/orders.service';
import { type Answer, type Call, type Caller, Endpoint, requireJob, timeView } from '../rest';
import { RUNTIME, STORE } from '../tokens';

/** What is read, on which terms, and how it is got rid of. */
@Controller()
export class GovernanceController {
  readonly #store: AnalyticsStore;

  constructor(
    @Inject(RUNTIME) private readonly runtime: Runtime,
    @Inject(STORE) store: Store,
    @Inject(Orders) private readonly orders: Orders,
  ) {
    this.#store = store.analytics;
  }

  @Endpoint('listChannels')
  async channels(): Promise<Answer<'listChannels'>> {
    const read = await this.#store.channels.list();
    return {
      items: read.map(({ id, platform, channel, name, team, mode, paused, since }) => ({
        id,
        platform,
        channel,
        name,
        team,
        mode,
        paused,
        since: timeView(since),
      })),
    };
  }

  @Endpoint('enableChannel')
  async enable(call: Call<'enableChannel'>): Promise<Answer<'enableChannel'>> {
    const { platform, channel: id, teamsTeam = id, team, mode } = call.body;
    requireJob(this.runtime.policy, 'analytics');
    const channel =
      platform === 'teams'
        ? { platform, channel: id, team: teamsTeam }
        : { platform, channel: id.toUpperCase() };
    return (await this.orders.place(call, { verb: 'enable', channel, team, mode })).outcome;
  }

  /** Takes effect here and now, with or without a worker. The workflow only tells the channel. */
  @Endpoint('disableChannel')
  async disable({ caller, params }: Call<'disableChannel'>): Promise<Answer<'disableChannel'>> {
    const channel = (await this.#store.channels.list()).find(({ id }) => id === params.id);
    if (!channel) throw new NotFoundException(`Channel ${params.id} is not being read.`);
    const order =
      channel.place &&
      (await this.orders.keep({ caller }, { verb: 'disable', channel: channel.place }));
    await this.#store.channels.disable(channel, {
      ...this.#actOf(caller),
      ...(order && { key: order.key }),
    });
    return { status: 'done', message: `${channel.name} is no longer read.` };
  }

  @Endpoint('getTerms')
  async terms({ caller }: Pick<Call<'getTerms'>, 'caller'>): Promise<Answer<'getTerms'>> {
    const accepted = await this.#store.channels.hasAccepted(
      TERMS.version,
      this.#actOf(caller).admin,
    );
    return { ...TERMS, accepted };
  }

  @Endpoint('acceptTerms')
  async accept({ caller, body }: Call<'acceptTerms'>): Promise<Answer<'acceptTerms'>> {
    if (body.version !== TERMS.version) {
      throw new ConflictException(`The terms are at version ${TERMS.version}. Read them again.`);
    }
    await this.#store.channels.acceptTerms(TERMS.version, this.#actOf(caller));
    return { ...TERMS, accepted: true };
  }

  @Endpoint('exportAnalytics')
  export({ caller, reply }: Call<'exportAnalytics'>): Answer<'exportAnalytics'> {
    reply.header('content-disposition', 'attachment; filename="rookery-analytics.jsonl"');
    return this.#store.export(this.#actOf(caller));
  }

  @Endpoint('requestDeletion')
  async delete({ caller, params }: Call<'requestDeletion'>): Promise<Answer<'requestDeletion'>> {
    const team = await this.#stored(params.team);
    const { dueAt } = await this.#store.erasure.request(team, this.#actOf(caller));
    return { team, deletionDueAt: timeView(dueAt) };
  }

  @Endpoint('cancelDeletion')
  async keep({ caller, params }: Call<'cancelDeletion'>): Promise<Answer<'cancelDeletion'>> {
    const team = await this.#stored(params.team);
    await this.#store.erasure.cancel(team, this.#actOf(caller));
    return { team, deletionDueAt: null };
  }

  async #stored(named: string): Promise<string> {
    const listed = (this.runtime.policy.analytics?.teams ?? []).map(({ name }) => name);
    const teams = [...listed, ...(await this.#store.erasure.storedTeams())];
    const team = teams.find((name) => name.toLowerCase() === named.toLowerCase());
    if (!team) throw new NotFoundException(`There is no team ${named}.`);
    return team;
  }

  #actOf(caller: Caller): AdminAct {
    const admin = addressesOf(caller).find((each) => this.runtime.policy.admins.includes(each));
    return {
      key: randomUUID(),
      at: Date.now(),
      admin: admin ?? caller.email,
      actor: consoleActor(caller),
    };
  }
}
