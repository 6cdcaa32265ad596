import { build } from 'esbuild';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { spawnSupervised, type Supervised } from '../supervised';
import { scratchDir, stoppedAfterwards } from './scratch';

export interface OtherProcess extends Supervised {
  /** The first line that the program printed. */
  said: string;
}

/**
 * Runs `source`, which imports relative to the `servers` folder, as a program in `dir`. Resolves at
 * its first line of output. It stays alive until it is stopped.
 */
export async function inOtherProcess(source: string, dir = scratchDir()): Promise<OtherProcess> {
  const program = join(dir, 'program.mjs');
  await build({
    stdin: {
      contents: `${source}; setInterval(() => {}, 1000);`,
      resolveDir: fileURLToPath(new URL('..', import.meta.url)),
    },
    bundle: true,
    platform: 'node',
    format: 'esm',
    outfile: program,
  });
  const lines: string[] = [];
  const child = stoppedAfterwards(
    spawnSupervised(process.execPath, [program], { env: {}, onLine: (line) => lines.push(line) }),
  );
  await child.untilReady(/./);
  return { ...child, said: lines[0]! };
}

export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // In a container there may be nobody to reap an orphan that has ended.
    return !existsSync('/proc/self') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

export async function eventually(condition: () => boolean | Promise<boolean>): Promise<boolean> {
  for (let attempt = 0; attempt < 3000; attempt++) {
    if (await condition()) return true;
    await sleep(20);
  }
  return false;
}
