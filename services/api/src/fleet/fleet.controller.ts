import { Controller, Inject } from '@nestjs/common';
import { agentViews } from '@rookery/rules';
import type { Runtime } from '@rookery/runtime';
import type { FleetCommand } from '@rookery/schemas';
import type { AgentView } from '@rookery/schemas/api';
import type { Store } from '@rookery/store';
import { Orders, type Placed } from '../orders/orders.service';
import { type Answer, type Call, Endpoint, requireJob, timeView } from '../rest';
import { RUNTIME, STORE } from '../tokens';

type From = Pick<Call<'createAgent'>, 'caller' | 'idempotencyKey'>;
type Outcome = Promise<Placed['outcome']>;

@Controller()
export class FleetController {
  constructor(
    @Inject(RUNTIME) private readonly runtime: Runtime,
    @Inject(STORE) private readonly store: Store,
    @Inject(Orders) private readonly orders: Orders,
  ) {}

  @Endpoint('listAgents')
  async list(): Promise<Answer<'listAgents'>> {
    return { items: await this.#agents() };
  }

  @Endpoint('createAgent')
  async create(call: Call<'createAgent'>): Promise<Answer<'createAgent'>> {
    const { key, outcome } = await this.#place(call, { action: 'create', ...call.body });
    const task = await this.store.taskListings.thatTook(key);
    const agent = (await this.#agents()).find(({ number }) => number === task?.number);
    return { ...outcome, agent: agent ?? null };
  }

  @Endpoint('messageAgent')
  message(call: Call<'messageAgent'>): Outcome {
    return this.#direct(call, { action: 'message', ...call.params, ...call.body });
  }

  @Endpoint('suspendAgent')
  suspend(call: Call<'suspendAgent'>): Outcome {
    return this.#direct(call, { action: 'suspend', ...call.params });
  }

  @Endpoint('resumeAgent')
  resume(call: Call<'resumeAgent'>): Outcome {
    return this.#direct(call, { action: 'resume', ...call.params });
  }

  @Endpoint('renameAgent')
  rename(call: Call<'renameAgent'>): Outcome {
    return this.#direct(call, { action: 'rename', ...call.params, ...call.body });
  }

  @Endpoint('restartAgent')
  restart(call: Call<'restartAgent'>): Outcome {
    return this.#direct(call, { action: 'restart', ...call.params });
  }

  @Endpoint('moveAgent')
  move(call: Call<'moveAgent'>): Outcome {
    return this.#direct(call, { action: 'move', ...call.params, ...call.body });
  }

  @Endpoint('killAgent')
  kill(call: Call<'killAgent'>): Outcome {
    return this.#direct(call, { action: 'kill', ...call.params });
  }

  @Endpoint('purgeAgent')
  purge(call: Call<'purgeAgent'>): Outcome {
    return this.#direct(call, { action: 'purge', ...call.params });
  }

  @Endpoint('listAttention')
  async attention(): Promise<Answer<'listAttention'>> {
    const waiting = await this.store.fleet.attention.waiting();
    return {
      items: waiting.map(({ number, agentName: agent, task, repository, kind, text, askedAt }) => {
        return { number, agent, task, repository, kind, text, askedAt: timeView(askedAt) };
      }),
    };
  }

  @Endpoint('answerAttention')
  answer(call: Call<'answerAttention'>): Outcome {
    return this.#direct(call, { ...call.body, ...call.params });
  }

  @Endpoint('getSharedKnowledge')
  async shared(): Promise<Answer<'getSharedKnowledge'>> {
    const { crews, context } = this.store.fleet;
    return {
      crews: (await crews.all()).map(({ repositoryName: repository, branch, board }) => ({
        repository,
        branch,
        board: board.map(({ kind, by, text, at }) => ({ kind, by, text, at: timeView(at) })),
      })),
      context: (await context.list()).map(({ repositoryName: repository, url, ...rest }) => ({
        ...rest,
        repository,
        url: url ?? null,
      })),
    };
  }

  @Endpoint('addSharedContext')
  addContext(call: Call<'addSharedContext'>): Outcome {
    const { kind: action, ...context } = call.body;
    return this.#direct(call, { action, ...context });
  }

  @Endpoint('removeSharedContext')
  removeContext(call: Call<'removeSharedContext'>): Outcome {
    return this.#direct(call, { action: 'forget', ...call.params });
  }

  async #agents(): Promise<AgentView[]> {
    const { fleet, coding } = this.runtime.policy;
    if (!fleet || !coding) return [];
    const { roll, crews } = this.store.fleet;
    return agentViews(await roll.all(), await crews.all(), { fleet, coding });
  }

  async #direct(from: From, command: FleetCommand): Outcome {
    return (await this.#place(from, command)).outcome;
  }

  #place(from: From, command: FleetCommand): Promise<Placed> {
    requireJob(this.runtime.policy, 'fleet');
    return this.orders.place(from, { verb: 'fleet', command });
  }
}
