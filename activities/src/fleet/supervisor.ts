import { bulletinsFor, CREW_RULES, memberOf, nameOf } from '@rookery/rules';
import type { Bulletin, CodingTask } from '@rookery/schemas';
import type { Supervisor } from '../coding/agent/agent';
import type { ToolCall } from '../coding/agent/conversation';
import { type Batch, failAll, type Toolbox } from '../coding/agent/toolbox';
import type { Bench } from '../coding/workbench';
import { CREW_TOOL_DEFINITIONS } from './crew-tools';
import { standingOf } from './dependencies';
import { Desk, type DeskNeeds, Pause } from './desk';

const NOT_RUN = 'Interrupted: this call was not run, since an earlier one has to be made again.';

/** Holds one step of an agent, of whichever program, to the crew's rules. */
export class CrewSupervisor implements Supervisor {
  readonly #desk: Desk;

  constructor(
    private readonly dependencies: DeskNeeds,
    private readonly task: CodingTask,
    private readonly bench: Bench,
    readonly wasParked: boolean,
  ) {
    this.#desk = new Desk(dependencies, task);
  }

  async bulletins(): Promise<Bulletin[]> {
    const { fleet, fleetPolicy } = this.dependencies;
    const { number, repository, createdAt } = this.task;
    const { agent, crew } = await standingOf(this.dependencies, this.task);
    if (agent.suspended || this.#desk.mustCatchUp || memberOf(crew, number)?.wants.length)
      throw new Pause();
    const mates = await fleet.roll.of(crew.members.map(({ task }) => task));
    return bulletinsFor({
      agent,
      crew,
      names: new Map(mates.map((mate) => [mate.task.number, nameOf(mate)])),
      context: await fleet.context.list(repository),
      period: Math.floor((Date.now() - createdAt) / fleetPolicy.remindEvery),
    });
  }

  oversee(toolbox: Toolbox): Toolbox {
    return {
      outputShown: toolbox.outputShown,
      folder: toolbox.folder,
      rest: () => toolbox.rest(),
      use: (calls) => this.#use(toolbox, calls),
      async outfit() {
        const { system, tools } = await toolbox.outfit();
        return {
          system: `${system}\n\n${CREW_RULES}`,
          tools: [...tools, ...CREW_TOOL_DEFINITIONS],
        };
      },
    };
  }

  /** One call at a time, so that each is cleared before it runs and judged by what it changed. */
  async *#use(toolbox: Toolbox, calls: ToolCall[]): AsyncIterable<Batch> {
    for (const [index, call] of calls.entries()) {
      const reply = await this.#desk.clear(call);
      if (reply) yield { answers: [{ callId: call.id, ...reply }] };
      else yield* this.#run(toolbox, call);
      if (this.#desk.mustCatchUp) return yield failAll(calls.slice(index + 1), NOT_RUN);
    }
  }

  async *#run(toolbox: Toolbox, call: ToolCall): AsyncIterable<Batch> {
    const { bench } = this;
    const before = bench.snapshot;
    for await (const batch of toolbox.use([call])) {
      const changes = batch.checkpoint && (await bench.workspace.changes(batch.checkpoint, before));
      const objection = changes && (await this.#desk.objectionTo(changes.map(({ path }) => path)));
      if (objection) {
        await toolbox.rest();
        await bench.workspace.restore((bench.snapshot = before));
      }
      yield objection ? failAll([call], `${objection} This call's changes were undone.`) : batch;
    }
  }
}
