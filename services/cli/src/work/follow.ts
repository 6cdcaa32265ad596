import { toolUses, type ToolUse } from '@rookery/rules/plans';
import type { CodingTask, PlanRun, TaskSpending, TranscriptEntry } from '@rookery/schemas';
import type { Store } from '@rookery/store';
import { setTimeout as sleep } from 'node:timers/promises';

const LOOK_EVERY_MS = 250;
const LOOKS_MISSED = 120;
const ENTRIES_AT_ONCE = 200;

/** All that is shown of a run, as the store has it now. */
export interface RunView {
  run: PlanRun;
  /** Those of its iterations, in order. */
  tasks: CodingTask[];
  /** Of the latest task. */
  tools: ToolUse[];
  tokens: TaskSpending;
}

/** Looks at a run again and again, reading only what can have changed. */
export class Follower {
  readonly #tasks = new Map<number, { task: CodingTask; spending: TaskSpending }>();
  #transcript = { task: 0, entries: [] as TranscriptEntry[] };

  constructor(
    private readonly store: Store,
    private readonly number: number,
  ) {}

  /** Ends with the run, or when `leaving` is aborted. It outlasts a short loss of the database. */
  async follow(show: (view: RunView) => void, leaving: AbortSignal): Promise<RunView> {
    for (let missed = 0; ; await sleep(LOOK_EVERY_MS)) {
      const view = await this.look().catch((cause: unknown) => {
        if (++missed < LOOKS_MISSED && !leaving.aborted) return undefined;
        const message = 'Rookery no longer answers. The run is kept: "rookery work" carries on.';
        throw new Error(message, { cause });
      });
      if (!view) continue;
      missed = 0;
      show(view);
      if (view.run.state !== 'running' || leaving.aborted) return view;
    }
  }

  async look(): Promise<RunView> {
    const { planRuns, codingTasks, tokenLedger } = this.store;
    const run = await planRuns.get(this.number);
    for (const { task: number } of run.iterations) {
      if ((this.#tasks.get(number)?.task.state ?? 'running') !== 'running') continue;
      const task = await codingTasks.get(number);
      this.#tasks.set(number, { task, spending: await tokenLedger.spending(number) });
    }
    const seen = [...this.#tasks.values()];
    const tokens = { calls: 0, charged: 0, input: 0, output: 0, cacheRead: 0, cacheWrite: 0 };
    for (const key of Object.keys(tokens) as (keyof TaskSpending)[])
      tokens[key] = seen.reduce((sum, { spending }) => sum + spending[key], 0);
    const tools = toolUses(await this.#entriesOf(run.iterations.at(-1)?.task));
    return { run, tasks: seen.map(({ task }) => task), tools, tokens };
  }

  async #entriesOf(task = 0): Promise<TranscriptEntry[]> {
    if (this.#transcript.task !== task) this.#transcript = { task, entries: [] };
    const { entries } = this.#transcript;
    const after = String(entries.length - 1);
    const page = await this.store.transcripts.page(task, after, ENTRIES_AT_ONCE);
    entries.push(...page.map(({ entry }) => entry));
    return entries;
  }
}
