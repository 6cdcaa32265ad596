import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import type { EventEmitter } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import { ConnectorError } from '../../errors';
import type { CommandResult, RunOptions } from '../sandbox';
import { BoundedOutput } from './output';
import { ReportReader, type Bridge, type CommandSetting, type Request } from './protocol';
import { SUPERVISOR_SCRIPT } from './script';

const START_TIMEOUT_MS = 60_000;
/** How long the supervisor gets to obey, before it is killed itself. */
const GRACE_MS = 5_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** Under a flood of output, V8 would let short-lived garbage pile up to over 100 MB. */
const SMALL_HEAP = '--max-semi-space-size=2';

export interface SupervisorLaunch {
  /** The command that confines the supervisor, which is appended to it. */
  wrapper: string[];
  bridges: Bridge[];
  env: Record<string, string>;
}

/** A child process, or what stands for one on another machine. It emits `error` and `close`. */
export interface SupervisorProcess extends EventEmitter {
  stdin: Writable;
  stdout: Readable;
  stderr?: Readable;
  kill(signal: 'SIGKILL'): unknown;
}

interface Command {
  output: BoundedOutput;
  finish(exitCode: number | null): void;
}

/** Rookery's end of one supervisor process. Deadlines are kept here, out of a command's reach. */
export class Supervisor {
  alive = true;
  readonly ended: Promise<void>;
  private readonly ready = Promise.withResolvers<undefined>();
  private readonly commands = new Map<string, Command>();
  private readonly reports = new ReportReader();
  private complaint = '';

  private constructor(
    private readonly child: SupervisorProcess,
    private readonly idPrefix: string,
  ) {
    child.stdout.setEncoding('utf8').on('data', (text: string) => this.receive(text));
    child.stderr?.setEncoding('utf8').on('data', (text: string) => this.noteComplaint(text));
    child.on('error', (error: Error) => this.noteComplaint(error.message));
    child.stdin.on('error', () => this.kill());
    this.ended = new Promise((resolve) => child.on('close', resolve)).then(() => this.onEnded());
  }

  static start({ wrapper, bridges, env }: SupervisorLaunch): Promise<Supervisor> {
    return Supervisor.startWith(bridges, (nodeArguments) => {
      const [program = '', ...args] = [...wrapper, process.execPath, ...nodeArguments];
      // Detached, so that Ctrl-C reaches only the worker, which then closes things in order.
      return spawn(program, args, { cwd: '/', env, detached: true });
    });
  }

  static async startWith(
    bridges: Bridge[],
    startNode: (nodeArguments: string[]) => SupervisorProcess,
  ): Promise<Supervisor> {
    const idPrefix = randomUUID();
    const settings = JSON.stringify({ idPrefix, bridges });
    const child = startNode([SMALL_HEAP, '-e', SUPERVISOR_SCRIPT, settings]);

    const supervisor = new Supervisor(child, idPrefix);
    const timer = setTimeout(() => supervisor.kill(), START_TIMEOUT_MS);
    await supervisor.ready.promise.finally(() => clearTimeout(timer));
    return supervisor;
  }

  async run(command: string, setting: CommandSetting, options: RunOptions): Promise<CommandResult> {
    const { timeoutMs, input, signal } = options;
    const id = `${this.idPrefix}.${randomUUID()}`;
    const startedAt = performance.now();
    const output = new BoundedOutput();
    const exited = Promise.withResolvers<number | null>();

    let pastDeadline = false;
    let grace: NodeJS.Timeout | undefined;
    const interrupt = () => {
      this.send({ type: 'kill', id });
      grace ??= setTimeout(() => this.kill(), GRACE_MS);
    };
    const onDeadline = () => {
      pastDeadline = true;
      interrupt();
    };
    const deadline = setTimeout(onDeadline, Math.min(timeoutMs, LONGEST_TIMER_MS));
    signal?.addEventListener('abort', interrupt);

    this.commands.set(id, { output, finish: exited.resolve });
    this.send({ type: 'run', id, command, input, ...setting });
    // A supervisor that is already on its way out will never answer.
    if (!this.alive) void this.ended.then(() => exited.resolve(null));
    const exitCode = await exited.promise;

    this.commands.delete(id);
    clearTimeout(deadline);
    clearTimeout(grace);
    signal?.removeEventListener('abort', interrupt);
    return {
      exitCode,
      timedOut: pastDeadline && exitCode === null,
      output: output.text(),
      durationMs: Math.round(performance.now() - startedAt),
    };
  }

  async stop(): Promise<void> {
    this.alive = false;
    this.child.stdin.end();
    const grace = setTimeout(() => this.kill(), GRACE_MS);
    await this.ended;
    clearTimeout(grace);
  }

  private kill(): void {
    this.alive = false;
    this.child.kill('SIGKILL');
  }

  private send(request: Request): void {
    if (this.alive) this.child.stdin.write(`${JSON.stringify(request)}\n`);
  }

  private receive(text: string): void {
    try {
      for (const report of this.reports.read(text)) {
        if (report.type === 'ready') this.ready.resolve(undefined);
        else if (report.type === 'output') this.commands.get(report.id)?.output.add(report.text);
        else this.commands.get(report.id)?.finish(report.code);
      }
    } catch {
      this.child.stdout.destroy();
      this.kill();
    }
  }

  private noteComplaint(text: string): void {
    this.complaint = (this.complaint + text).slice(-1000);
  }

  private onEnded(): void {
    this.alive = false;
    const reason = this.complaint.trim() || 'it gave no reason';
    this.ready.reject(new ConnectorError('operator', `The sandbox did not start: ${reason}`));
    for (const { output, finish } of this.commands.values()) {
      output.add('\n[The sandbox ended. The next command starts a new one, on the same files.]\n');
      finish(null);
    }
  }
}
