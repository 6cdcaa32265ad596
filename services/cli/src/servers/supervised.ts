import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createLifeline } from './lifeline';
import { ProcessOutput } from './process-output';

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
}

export interface Server {
  /** Asks the process to finish, and kills it if it has not within its grace period. */
  stop(): Promise<void>;
  /** Ends the process at once, as a crash would. */
  kill(): Promise<void>;
  /** Resolves once the process has gone, for whatever reason. Never rejects. */
  exited: Promise<Exit>;
}

export interface Supervised extends Server {
  pid: number;
  /**
   * Waits for a line of output, or for a probe to return true; a probe that throws counts as "not
   * yet". If the process exits or time runs out first, leaves nothing running and throws.
   */
  untilReady(sign: RegExp | (() => Promise<boolean>), timeoutMs?: number): Promise<void>;
  /** An error that names the process and quotes the last lines it printed. */
  failure(whatHappened: string): Error;
}

export interface SupervisedOptions {
  /** The child's whole environment: it inherits nothing. */
  env: Readonly<Record<string, string | undefined>>;
  /** What errors call the process. Default: the command's file name. */
  name?: string;
  /** Standard output and standard error are appended here. */
  logFile?: string;
  onLine?: (line: string) => void;
  /** The whole of standard input. Default: empty. */
  input?: string;
  cwd?: string;
  uid?: number;
  gid?: number;
  /** Default: SIGTERM. */
  stopSignal?: NodeJS.Signals;
  /** The time from `stopSignal` to SIGKILL. Default: 30 s. */
  stopGraceMs?: number;
}

const probeIntervalMs = 25;
const outputDrainMs = 5_000;

/**
 * Runs a child in a process group of its own, so that Ctrl+C in a terminal reaches only us and we
 * choose the order in which things stop. The child does not outlive us, however we end.
 */
export function spawnSupervised(
  command: string,
  args: readonly string[],
  options: SupervisedOptions,
): Supervised {
  const { name = basename(command), stopSignal = 'SIGTERM', stopGraceMs = 30_000 } = options;
  const output = new ProcessOutput(options.logFile);
  const lifeline = createLifeline(stopSignal, stopGraceMs);
  const cleanUp = () => {
    output.close();
    return lifeline.release();
  };

  let child: StartedChild;
  try {
    child = startChild(command, args, options);
  } catch (cause) {
    void cleanUp();
    throw new Error(`Cannot run ${command}. Check that it exists and is executable.`, { cause });
  }
  lifeline.attach(child.pid);
  if (options.onLine) output.onLine(options.onLine);
  output.read(child.stdout);
  output.read(child.stderr);

  const exited = waitForEnd(child).finally(cleanUp);
  const isRunning = () => child.exitCode === null && child.signalCode === null;

  async function kill(): Promise<void> {
    child.kill('SIGKILL');
    await exited;
  }

  let stopRequested = false;
  async function stop(): Promise<void> {
    // Many programs take a second signal to mean "do not drain".
    if (!stopRequested) child.kill(stopSignal);
    stopRequested = true;
    const escalation = setTimeout(() => void kill(), stopGraceMs);
    await exited;
    clearTimeout(escalation);
  }

  function failure(whatHappened: string): Error {
    const where = options.logFile ? ` (all of it is in ${options.logFile})` : '';
    const quote = output.tail.map((line) => `\n  ${line}`).join('');
    return new Error(`${name} ${whatHappened}.${quote && ` Its last output${where}:${quote}`}`);
  }

  async function untilReady(
    sign: RegExp | (() => Promise<boolean>),
    timeoutMs = 60_000,
  ): Promise<void> {
    const probe = sign instanceof RegExp ? hasPrinted(output, sign) : sign;
    let timedOut = false;
    const deadline = setTimeout(() => {
      timedOut = true;
      void kill();
    }, timeoutMs);
    try {
      while (isRunning()) {
        const ready = await Promise.race([probe().catch(() => false), exited.then(() => false)]);
        if (ready && !timedOut) return;
        await sleep(probeIntervalMs);
      }
    } finally {
      clearTimeout(deadline);
    }
    const { code, signal } = await exited;
    throw failure(
      timedOut
        ? `was not ready after ${timeoutMs / 1000} s`
        : `ended with ${signal ?? `status ${code}`} before it was ready`,
    );
  }

  return { pid: child.pid, exited, stop, kill, untilReady, failure };
}

type StartedChild = ChildProcessWithoutNullStreams & { pid: number };

function startChild(
  command: string,
  args: readonly string[],
  { env, cwd, uid, gid, input }: SupervisedOptions,
): StartedChild {
  const child = spawn(command, args, { env, cwd, uid, gid, detached: true });
  child.on('error', () => undefined); // The missing pid tells us sooner.
  if (child.pid === undefined) throw new Error('The operating system started no process.');
  child.stdin.on('error', () => undefined); // A child is free to exit without reading.
  child.stdin.end(input);
  return child as StartedChild;
}

/** Resolves when the child has exited, its group is swept, and its output has been read. */
function waitForEnd(child: StartedChild): Promise<Exit> {
  let abandonOutput: NodeJS.Timeout;
  child.once('exit', () => {
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch {
      // The group is already empty.
    }
    // Descendants in other groups, such as PostgreSQL's backends, hold the pipes until they end.
    abandonOutput = setTimeout(() => {
      child.stdout.destroy();
      child.stderr.destroy();
    }, outputDrainMs);
  });
  return new Promise((resolve) =>
    child.once('close', (code, signal) => {
      clearTimeout(abandonOutput);
      resolve({ code, signal });
    }),
  );
}

function hasPrinted(output: ProcessOutput, pattern: RegExp): () => Promise<boolean> {
  let printed = output.tail.some((line) => pattern.test(line));
  output.onLine((line) => (printed ||= pattern.test(line)));
  return async () => printed;
}
