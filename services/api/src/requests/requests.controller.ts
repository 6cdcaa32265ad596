import { ConflictException, Controller, Inject, NotFoundException } from '@nestjs/common';
import { findTeam, isAvailable, listOf } from '@rookery/rules';
import type { Runtime } from '@rookery/runtime';
import { clickStepKey, type MembershipRequest, openingKey } from '@rookery/schemas';
import type { RequestView } from '@rookery/schemas/api';
import type { Store } from '@rookery/store';
import { setTimeout as sleep } from 'node:timers/promises';
import { auditEntryView } from '../audit/audit-view';
import { NOT_YET, Orders } from '../orders/orders.service';
import { type Answer, type Call, Endpoint, InvalidInput, requireJob, toPage } from '../rest';
import { RUNTIME, STORE } from '../tokens';
import { requestView } from './request-view';

const DAY_MS = 86_400_000;

@Controller()
export class RequestsController {
  constructor(
    @Inject(RUNTIME) private readonly runtime: Runtime,
    @Inject(STORE) private readonly store: Store,
    @Inject(Orders) private readonly orders: Orders,
  ) {}

  @Endpoint('listRequests')
  async list({ query }: Call<'listRequests'>): Promise<Answer<'listRequests'>> {
    const { cursor, limit, endingWithinDays: days, state, search } = query;
    const teams = this.runtime.policy.membership?.teams ?? [];
    const team = query.team && (findTeam(teams, query.team)?.name ?? query.team);
    const filter = { state, search, team, endingBefore: days && Date.now() + days * DAY_MS };
    const rows = await this.store.requestListings.page(filter, cursor, limit + 1);
    return toPage(rows, limit, ({ number }) => number, this.#view);
  }

  @Endpoint('getRequest')
  async get({ params: { number } }: Call<'getRequest'>): Promise<Answer<'getRequest'>> {
    // In this order, so that the request is never behind its own timeline.
    const entries = await this.store.audit.about('membership', number);
    const request = await this.#find(number);
    const timeline = entries.map((entry) => auditEntryView(entry, this.runtime.settings));
    return { ...this.#view(request), timeline };
  }

  @Endpoint('createRequests')
  async create(call: Call<'createRequests'>): Promise<Answer<'createRequests'>> {
    const { change, reason, until, team: named } = call.body;
    const { teams } = requireJob(this.runtime.policy, 'membership');
    const team = findTeam(teams, named)?.name;
    if (!team) throw invalid('team', `must be one of ${listOf(teams.map(({ name }) => name))}`);
    if (until && change === 'remove') throw invalid('until', 'is only for adding someone');
    if (until && Date.parse(until) <= Date.now()) throw invalid('until', 'must be in the future');

    const emails = [...new Set(call.body.emails)];
    const { key, outcome } = await this.orders.place(call, {
      verb: 'ask',
      command: {
        intent: change,
        team,
        reason,
        people: emails.map((email) => ({ email })),
        limit: until ? { until: Date.parse(until) } : undefined,
        text: `${change} ${emails.join(', ')} ${change === 'add' ? 'to' : 'from'} ${team}`,
      },
    });
    const requests: RequestView[] = [];
    for (const position of emails.keys()) {
      const opened = await this.store.membershipRequests.findByKey(openingKey(key, position));
      if (opened) requests.push(this.#view(opened));
    }
    if (outcome.status === 'done' && requests.length === 0)
      throw new ConflictException(outcome.message);
    return { ...outcome, requests };
  }

  @Endpoint('decideRequest')
  async decide(call: Call<'decideRequest'>): Promise<Answer<'decideRequest'>> {
    const [{ number }, { verb, note }] = [call.params, call.body];
    requireJob(this.runtime.policy, 'membership');
    await this.#find(number);
    const choice = { job: 'membership', number, verb } as const;
    const { key, deadline } = await this.orders.place(call, { verb: 'decide', choice, note });

    // The request's own workflow has the last word, and another decision may get there first.
    for (; ; await sleep(40)) {
      const before = await this.#find(number);
      if (await this.store.audit.has(clickStepKey(key))) {
        const request = this.#view(await this.#find(number));
        return { status: 'done', message: request.summary, request };
      }
      const request = this.#view(before);
      if (!isAvailable(before, verb)) {
        throw new ConflictException(`Request #${number} is past that. ${request.summary}`);
      }
      if (Date.now() > deadline) return { ...NOT_YET, request };
    }
  }

  readonly #view = (request: MembershipRequest): RequestView => requestView(request, this.runtime);

  async #find(number: number): Promise<MembershipRequest> {
    const request = await this.store.membershipRequests.find(number);
    if (!request) throw new NotFoundException(`There is no request #${number}.`);
    return request;
  }
}

function invalid(field: string, message: string): InvalidInput {
  return new InvalidInput([{ path: [field], message }]);
}
