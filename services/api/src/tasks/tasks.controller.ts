import { ConflictException, Controller, Inject, NotFoundException } from '@nestjs/common';
import { redactSecrets } from '@rookery/rules';
import type { Runtime } from '@rookery/runtime';
import type { AgentChoice, CodingTask } from '@rookery/schemas';
import type { TaskView } from '@rookery/schemas/api';
import type { Store } from '@rookery/store';
import { Orders } from '../orders/orders.service';
import { type Answer, type Call, Endpoint, requireJob, timeView, toPage } from '../rest';
import { RUNTIME, STORE } from '../tokens';
import { patchView, taskView, transcriptParts } from './task-view';

@Controller()
export class TasksController {
  constructor(
    @Inject(RUNTIME) private readonly runtime: Runtime,
    @Inject(STORE) private readonly store: Store,
    @Inject(Orders) private readonly orders: Orders,
  ) {}

  @Endpoint('listTasks')
  async list({ query: { state, cursor, limit } }: Call<'listTasks'>): Promise<Answer<'listTasks'>> {
    const rows = await this.store.taskListings.page(
      { states: state && [state] },
      cursor,
      limit + 1,
    );
    return toPage(rows, limit, ({ number }) => number, this.#view);
  }

  @Endpoint('getTask')
  async get({ params: { number } }: Call<'getTask'>): Promise<Answer<'getTask'>> {
    const task = await this.#find(number);
    const limit = this.runtime.policy.coding?.budget.taskTokens ?? null;
    return {
      ...this.#view(task),
      blueprint: task.plan?.blueprint ?? null,
      agent: task.repository.agent ?? 'built-in',
      continues: task.continues ?? null,
      summary: task.summary ?? task.answer ?? null,
      concerns: task.concerns,
      checks: task.checks.flatMap(({ key, results }) =>
        results.map(({ name, command = null, passed, output }) => ({
          step: task.steps.find((step) => step.key === key)?.name ?? key,
          name,
          command,
          passed,
          output,
        })),
      ),
      tokens: { ...(await this.store.tokenLedger.spending(number)), limit },
    };
  }

  @Endpoint('readTranscript')
  async transcript({ params, query }: Call<'readTranscript'>): Promise<Answer<'readTranscript'>> {
    await this.#find(params.number);
    const rows = await this.store.transcripts.page(params.number, query.cursor, query.limit + 1);
    return toPage(
      rows,
      query.limit,
      ({ position }) => position,
      ({ position, at, entry }) => ({
        position,
        at: timeView(at),
        parts: this.#redacted(transcriptParts(entry)),
      }),
    );
  }

  @Endpoint('readDiff')
  async diff({ params: { number } }: Call<'readDiff'>): Promise<Answer<'readDiff'>> {
    await this.#find(number);
    const files = await this.store.transcripts.checkpoint(number);
    const { patch, truncated } = patchView(files?.patch ?? Buffer.alloc(0));
    return { patch: this.#redacted(patch), truncated };
  }

  @Endpoint('createTask')
  create(call: Call<'createTask'>): Promise<Answer<'createTask'>> {
    return this.#direct(call, call.body);
  }

  @Endpoint('messageTask')
  async message(call: Call<'messageTask'>): Promise<Answer<'messageTask'>> {
    const { threadKey } = await this.#find(call.params.number);
    return this.#direct(call, { text: call.body.text, thread: threadKey });
  }

  @Endpoint('stopTask')
  async stop(call: Call<'stopTask'>): Promise<Answer<'stopTask'>> {
    requireJob(this.runtime.policy, 'coding');
    const { number, state, threadKey } = await this.#find(call.params.number);
    if (state !== 'running') throw new ConflictException(`Task #${number} has ended.`);
    const { outcome } = await this.orders.place(call, { verb: 'stop', thread: threadKey });
    return { ...outcome, message: outcome.message || `Task #${number} is stopping.` };
  }

  async #direct(
    call: Pick<Call<'createTask'>, 'caller' | 'idempotencyKey'>,
    direction: AgentChoice & { text: string; repository?: string; thread?: string },
  ): Promise<Answer<'createTask'>> {
    requireJob(this.runtime.policy, 'coding');
    const { key, outcome } = await this.orders.place(call, { verb: 'code', ...direction });
    const task = await this.store.taskListings.thatTook(key);
    const message = outcome.message || `Task #${task?.number} has started.`;
    return { ...outcome, message, task: task ? this.#view(task) : null };
  }

  /** What an agent writes may hold a secret. It is then never pushed, but it is kept. */
  #redacted<T>(value: T): T {
    return JSON.parse(JSON.stringify(value), (_, item: unknown) =>
      typeof item === 'string' ? redactSecrets(this.runtime.redact(item)) : item,
    ) as T;
  }

  readonly #view = (task: CodingTask): TaskView => taskView(task, this.runtime.settings);

  async #find(number: number): Promise<CodingTask> {
    const task = await this.store.codingTasks.find(number);
    if (!task) throw new NotFoundException(`There is no task #${number}.`);
    return task;
  }
}
