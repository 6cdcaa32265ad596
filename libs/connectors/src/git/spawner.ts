import { type ChildProcess, spawn } from 'node:child_process';

export interface Execution {
  args: string[];
  input?: string | Uint8Array;
  options: { cwd: string; env: NodeJS.ProcessEnv; timeout: number; maxBuffer: number };
}

export interface Executed {
  error?: { code?: string | number | null; killed?: boolean };
  stdout: Buffer;
  stderr: Buffer;
}

// If git stops reading its input early, its exit status says why.
const SCRIPT = `
  const { execFile } = require('node:child_process');
  const running = new Set();
  process.on('message', ({ id, args, input, options }) => {
    const answer = (error, stdout = Buffer.alloc(0), stderr = stdout) =>
      process.send({ id, stdout, stderr, error: error && { code: error.code, killed: error.killed } });
    try {
      const child = execFile('git', args, { ...options, encoding: 'buffer' }, (...results) => {
        running.delete(child);
        answer(...results);
      });
      running.add(child);
      child.stdin.on('error', () => undefined).end(input);
    } catch (error) {
      answer(error);
    }
  });
  process.on('disconnect', () => {
    for (const child of running) child.kill();
    process.exit();
  });`;

/**
 * Starts git from a small process of its own. Starting a program copies the parent's page tables,
 * which in a worker blocks the event loop for tens of milliseconds, and one step runs git dozens
 * of times. The process ends with its parent, and never keeps it alive.
 */
class Spawner {
  alive = true;
  readonly #child: ChildProcess;
  readonly #waiting = new Map<number, (result: Executed) => void>();
  #lastId = 0;

  constructor() {
    this.#child = spawn(process.execPath, ['-e', SCRIPT], {
      env: {},
      cwd: '/',
      detached: true,
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.#child.on('message', ({ id, ...result }: Executed & { id: number }) =>
      this.#settle(id, result),
    );
    for (const event of ['error', 'exit']) this.#child.on(event, () => this.#abandon());
  }

  execute(execution: Execution): Promise<Executed> {
    const id = ++this.#lastId;
    this.#child.ref();
    return new Promise((resolve) => {
      this.#waiting.set(id, resolve);
      this.#child.send({ id, ...execution });
    });
  }

  #settle(id: number, result: Executed): void {
    this.#waiting.get(id)?.(result);
    this.#waiting.delete(id);
    if (this.#waiting.size > 0) return;
    this.#child.unref();
    this.#child.channel?.unref();
  }

  #abandon(): void {
    this.alive = false;
    const nothing = Buffer.alloc(0);
    for (const id of this.#waiting.keys())
      this.#settle(id, { error: { code: 'ECHILD' }, stdout: nothing, stderr: nothing });
  }
}

let spawner: Spawner | undefined;

export function executeGit(execution: Execution): Promise<Executed> {
  if (!spawner?.alive) spawner = new Spawner();
  return spawner.execute(execution);
}
