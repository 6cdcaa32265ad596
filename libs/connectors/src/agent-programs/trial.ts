import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Sandbox } from '../sandbox';
import type { InstalledProgram } from './installed';
import { ProgramRun } from './program-run';

/** Starts the program in an empty folder, and gives the names of its tools. No model is called. */
export async function tryAgentProgram(
  program: InstalledProgram,
  sandbox: Sandbox,
  model: string,
): Promise<string[]> {
  const folder = await mkdtemp(join(tmpdir(), 'rookery-trial-'));
  const scope = { dir: join(folder, 'files'), home: join(folder, 'home'), readPaths: [] };
  try {
    await mkdir(scope.dir);
    const { run, outfit } = await ProgramRun.start(program, {
      model,
      home: scope.home,
      readOnly: true,
      commandTimeoutMs: 60_000,
      async inSandbox(use, additions) {
        const session = await sandbox.open({ ...scope, ...additions });
        return use(session).finally(() => session.close());
      },
    });
    await run.stop();
    return outfit.tools.map(({ name }) => name);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
