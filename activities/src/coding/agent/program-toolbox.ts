import {
  findAgentProgram,
  type InstalledProgram,
  type Outfit,
  ProgramRun,
} from '@rookery/connectors/agent-programs';
import type { ProgramName } from '@rookery/schemas';
import { realpathSync } from 'node:fs';
import type { Assignment } from './agent';
import type { ToolCall } from './conversation';
import { type Batch, failAll, GROUND_RULES, type Toolbox } from './toolbox';

const HEADLESS = `# Working under Rookery

You work alone, in a sandbox. Nobody can answer a question, and there are no sub-agents and no web tools.`;

/** Fails at once, saying what to install, if the program is not on `path`. */
export function programToolboxes(
  name: ProgramName,
  path: string,
  commandTimeoutMs: number,
): (assignment: Assignment) => Toolbox {
  const program = findAgentProgram(name, path);
  return (assignment) => new ProgramToolbox(program, assignment, commandTimeoutMs);
}

/** The instructions and tools of a program such as Claude Code. It is started when first needed. */
class ProgramToolbox implements Toolbox {
  /** A program cuts its tools' output itself, so this only guards against one that does not. */
  readonly outputShown = 60_000;
  readonly folder: string;
  #started: { run: ProgramRun; outfit: Outfit } | undefined;

  constructor(
    private readonly program: InstalledProgram,
    private readonly assignment: Assignment,
    private readonly commandTimeoutMs: number,
  ) {
    this.folder = realpathSync(assignment.bench.workspace.dir);
  }

  async outfit(): Promise<Outfit> {
    const { system, tools } = (await this.#start()).outfit;
    return { system: [system, HEADLESS, GROUND_RULES].join('\n\n'), tools };
  }

  /** A program answers all of a reply's calls at once, so they stand or fall together. */
  async *use(calls: ToolCall[]): AsyncIterable<Batch> {
    const { bench, readOnly } = this.assignment;
    const progress = await (await this.#start()).run.carryOut(calls);
    if ('failure' in progress) {
      await bench.workspace.restore(bench.snapshot);
      yield failAll(
        calls,
        `Interrupted: ${this.program.title} stopped during this call, and its changes to files were undone. ${progress.failure}`,
      );
      return;
    }
    const { checkpoint, refusal } = readOnly ? {} : await this.#takeCheckpoint();
    yield refusal ? failAll(calls, refusal) : { answers: progress.value, checkpoint };
  }

  async rest(): Promise<void> {
    await this.#started?.run.stop();
    this.#started = undefined;
  }

  async #start(): Promise<{ run: ProgramRun; outfit: Outfit }> {
    if (this.#started?.run.isWaiting) return this.#started;
    await this.rest();
    const { bench, model, readOnly, signal } = this.assignment;
    this.#started = await ProgramRun.start(this.program, {
      model,
      home: bench.workspace.home,
      readOnly,
      signal,
      commandTimeoutMs: this.commandTimeoutMs,
      inSandbox: (use, additions) => bench.inSandbox(use, additions),
    });
    return this.#started;
  }

  /** If the files will not hold still, whatever is changing them is ended, and the program with it. */
  async #takeCheckpoint(): ReturnType<Assignment['bench']['takeCheckpoint']> {
    const { bench } = this.assignment;
    const files = await bench.workspace.snapshotInUse();
    if (!files) await this.rest();
    return bench.takeCheckpoint(files);
  }
}
