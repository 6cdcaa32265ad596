import { runCommand, shellWord } from '@rookery/rules/journeys';
import type { CheckResult, SandboxedRun } from '@rookery/schemas';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { Bench } from '../coding/workbench';

/**
 * The journey's code runs only in the sandbox. The runner is sent there anew each time, so no change
 * to the repository can replace it.
 */
export async function walkOnBench(
  bench: Bench,
  name: string,
  run: Pick<SandboxedRun, 'file' | 'seed'>,
): Promise<CheckResult> {
  const playwright = createRequire(import.meta.url).resolve('playwright-core/package.json');
  const request: SandboxedRun = { ...run, playwright };
  const runner = '"$HOME/journey-runner.mjs"';
  // The worker's Node, unless the sandbox is on another machine.
  const node = `"$(command -v ${shellWord(process.execPath)} || echo node)"`;
  const command = `cat > ${runner} && ${node} ${runner} ${shellWord(JSON.stringify(request))}`;
  const result = await bench.run(name, command, {
    input: await readFile(new URL('journey-runner.mjs', import.meta.url), 'utf8'),
    programs: [dirname(playwright)],
    env: { NODE_USE_ENV_PROXY: '1', NODE_NO_WARNINGS: '1' },
  });
  return { ...result, command: runCommand(run.file, {}) };
}
