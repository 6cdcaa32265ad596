import { Stack, type StackOptions } from '@rookery/cli/stack';
import { mkdtemp, rm } from 'node:fs/promises';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const machine = `${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.versions.node}`;

/** A throw-away stack, for as long as `use` takes. The launcher runs programs from the checkout's root. */
export async function withStack<T>(
  options: Partial<StackOptions>,
  use: (stack: Stack) => Promise<T>,
): Promise<T> {
  const dataDir = await mkdtemp(join(tmpdir(), 'rookery-bench-'));
  let stack: Stack | undefined;
  try {
    stack = await Stack.start({ dataDir, distDir: resolve('dist'), ...options });
    return await use(stack);
  } finally {
    await stack?.stop();
    await rm(dataDir, { recursive: true, force: true });
  }
}

export function percentile(samples: number[], rank: number): number {
  const sorted = samples.toSorted((a, b) => a - b);
  return Math.round(100 * (sorted[Math.ceil((rank / 100) * sorted.length) - 1] ?? NaN)) / 100;
}
