import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** Inherited by all that runs in a box, so that it can be found and ended. */
const TAG = 'SIMULATED_SANDBOX';

/** A sandbox's disk and processes: a temporary folder, and unconfined children of the simulator. */
export class Box {
  readonly id = randomUUID();
  readonly home = realpathSync(mkdtempSync(join(tmpdir(), 'daytona-')));

  async execute(command: string, seconds: number): Promise<{ exitCode: number; result: string }> {
    const PATH = `${dirname(process.execPath)}:${process.env.PATH}`;
    const child = spawn('sh', ['-c', command], {
      cwd: this.home,
      env: { PATH, HOME: this.home, [TAG]: this.id },
      stdio: ['ignore', 'pipe', 'pipe'],
      timeout: seconds * 1000,
    });
    const parts: Buffer[] = [];
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (part: Buffer) => parts.push(part));
    const [code] = (await once(child, 'close')) as [number | null];
    return { exitCode: code ?? -1, result: Buffer.concat(parts).toString() };
  }

  /** Ends its processes, which it finds in /proc. The disk stays. */
  halt(): void {
    for (let round = 0, pids; round < 100 && (pids = this.#processes()).length > 0; round++)
      for (const pid of pids) attempt(() => process.kill(pid, 'SIGKILL'));
  }

  destroy(): void {
    this.halt();
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  #processes(): number[] {
    const isOurs = (pid: string): boolean | undefined =>
      attempt(() => readFileSync(`/proc/${pid}/environ`).includes(`${TAG}=${this.id}`));
    return readdirSync('/proc')
      .filter((name) => /^\d+$/.test(name) && isOurs(name))
      .map(Number);
  }
}

/** A process may end at any moment. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
