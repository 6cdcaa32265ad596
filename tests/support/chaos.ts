import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { toolEnvironment } from './build';

const launcher = join(import.meta.dirname, '../../scripts/run.mjs');

/** What `npm run chaos` runs. */
export function startChaos(...args: string[]) {
  const child = spawn(process.execPath, [launcher, 'chaos', ...args], {
    env: { ...toolEnvironment, ROOKERY_TEMPORAL_SOURCE: process.env.ROOKERY_TEMPORAL_SOURCE },
  });
  let stderr = '';
  child.stderr.on('data', (bytes) => (stderr += bytes));
  const ended = Promise.all([text(child.stdout), once(child, 'close')]).then(
    ([stdout, [status]]) => ({ status: status as number | null, stdout, stderr }),
  );
  return { child, ended };
}
