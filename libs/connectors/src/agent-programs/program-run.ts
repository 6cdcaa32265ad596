import { mkdir, realpath } from 'node:fs/promises';
import { ConnectorError } from '../errors';
import type { CommandResult, SandboxScope, SandboxSession } from '../sandbox';
import { complaintOf } from './complaint';
import { Gateway } from './gateway';
import type { InstalledProgram } from './installed';
import {
  answersIn,
  type Outfit,
  outfitIn,
  STAND_IN_PROMPT,
  streamOf,
  type ToolAnswer,
  type ToolCall,
} from './wire';

const START_TIMEOUT_MS = 180_000;
/** On top of the deadlines that the program itself gives its commands. */
const GRACE_MS = 30_000;

export interface RunSetting {
  model: string;
  /** The sandbox's scratch home. A repository cannot name another: settings there are wiped. */
  home: string;
  readOnly: boolean;
  commandTimeoutMs: number;
  signal?: AbortSignal;
  /** Opens a sandbox with these additions, and closes it once `use` has settled. */
  inSandbox(
    use: (session: SandboxSession) => Promise<CommandResult>,
    additions: Pick<SandboxScope, 'allowHosts' | 'env' | 'programs' | 'blanked'>,
  ): Promise<CommandResult>;
}

/** `failure`: the program has ended, with all that it started. */
export type Progress<T> = { value: T } | { failure: string };

/** One process of a program in its sandbox, moved on a turn at a time. */
export class ProgramRun {
  readonly #stop = new AbortController();
  readonly #ended: Promise<CommandResult>;

  /** Tries twice, since a program that was killed as it started may well work the next time. */
  static async start(
    program: InstalledProgram,
    setting: RunSetting,
  ): Promise<{ run: ProgramRun; outfit: Outfit }> {
    await mkdir(setting.home, { recursive: true });
    const home = await realpath(setting.home); // The only name that it has in the sandbox.
    for (let attempt = 1; ; attempt++) {
      const run = new ProgramRun(program, { ...setting, home }, await Gateway.open());
      const opening = await run.#next(outfitIn, START_TIMEOUT_MS);
      if ('value' in opening) return { run, outfit: opening.value };
      if (attempt === 2) {
        const advice = `Rookery is tested with ${program.release}.`;
        throw new ConnectorError(
          'operator',
          `${program.title} did not start. ${opening.failure}\n${advice}`,
        );
      }
    }
  }

  private constructor(
    private readonly program: InstalledProgram,
    private readonly setting: RunSetting,
    private readonly gateway: Gateway,
  ) {
    const { model, home, commandTimeoutMs, readOnly } = setting;
    const { preparation, args, env, blanked } = program.invocation({
      baseUrl: `http://${gateway.address}`,
      ticket: gateway.ticket,
      model,
      commandTimeoutMs,
      has: program.has,
    });
    const launch = `exec ${[program.file, ...args].map(quote).join(' ')}`;
    const signal = AbortSignal.any([this.#stop.signal, setting.signal ?? []].flat());
    const options = { input: STAND_IN_PROMPT, timeoutMs: Infinity, readOnly, signal };
    this.#ended = setting
      .inSandbox(
        (session) => session.run(preparation ? `${preparation} && ${launch}` : launch, options),
        {
          allowHosts: [gateway.address],
          env: { ...env, HOME: home },
          programs: [program.file],
          blanked,
        },
      )
      .finally(() => gateway.close());
    this.#ended.catch(() => undefined); // Between turns, nothing is waiting for it.
  }

  /** False once the program has ended, or given up on the model. */
  get isWaiting(): boolean {
    return this.gateway.isHolding;
  }

  /** Hands it the model's calls, and waits for it to come back with their results. */
  carryOut(calls: ToolCall[]): Promise<Progress<ToolAnswer[]>> {
    const { model, commandTimeoutMs } = this.setting;
    this.gateway.reply(streamOf(calls, model));
    return this.#next((body) => answersIn(body, calls), calls.length * commandTimeoutMs + GRACE_MS);
  }

  /** Resolves once nothing is left running in its sandbox. */
  async stop(): Promise<void> {
    this.#stop.abort();
    await this.#ended.catch(() => undefined);
  }

  async #next<T>(read: (body: unknown) => T | undefined, timeoutMs: number): Promise<Progress<T>> {
    const late = Promise.withResolvers<Progress<T>>();
    const failure = `It was killed at its deadline of ${timeoutMs / 1000} s.`;
    const timer = setTimeout(() => late.resolve({ failure }), timeoutMs);
    const progress = await Promise.race([
      this.gateway.next(read).then((value) => ({ value })),
      this.#ended.then((result) => ({ failure: complaintOf(this.program, result) })),
      late.promise,
    ]).finally(() => clearTimeout(timer));
    if ('failure' in progress) await this.stop();
    return progress;
  }
}

function quote(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}
