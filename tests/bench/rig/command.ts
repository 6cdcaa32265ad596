import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { toolEnvironment } from '../../support/build';
import { rounded } from '../figures/comparison';

const REPORT_MEMORY =
  "data:text/javascript,process.on('exit',()=>console.error('\\npeak',process.resourceUsage().maxRSS))";

export interface Ran {
  status: unknown;
  stdout: string;
  stderr: string;
  seconds: number;
  peakMb: number;
}

/** Runs `rookery ARGS`, start of Node included. */
export function timeCommand(cwd: string, args: string[], heapCapMb?: number): Promise<Ran> {
  const cap = heapCapMb ? [`--max-old-space-size=${heapCapMb}`] : [];
  const node = [...cap, '--import', REPORT_MEMORY, resolve('dist/rookery.js'), ...args];
  const options = { cwd, env: toolEnvironment, maxBuffer: 2 ** 28, timeout: 600_000 };
  const start = performance.now();
  return new Promise((done) =>
    execFile(process.execPath, node, options, (error, stdout, output) => {
      const [stderr = '', peakKib] = output.split('\npeak ');
      done({
        status: error ? (error.code ?? error.signal) : 0,
        stdout,
        stderr,
        seconds: rounded((performance.now() - start) / 1000),
        peakMb: Math.round((Number(peakKib) * 1024) / 1e6),
      });
    }),
  );
}

export async function inScratchFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'rookery-bench-'));
  return use(folder).finally(() => rm(folder, { recursive: true, force: true }));
}
