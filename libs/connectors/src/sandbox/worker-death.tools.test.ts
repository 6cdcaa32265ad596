import { build } from 'esbuild';
import { spawn } from 'node:child_process';
import { createReadStream } from 'node:fs';
import { once } from 'node:events';
import { join } from 'node:path';
import { createSandbox } from './create-sandbox';
import { afterTest, openSession, PATH, scratchFolder } from './test-support/fixture';

// The background process holds a named pipe open, so the pipe ends exactly when the process does.
const WORKER = `
  import { createSandbox } from './index';
  const [kind, dir, home] = process.argv.slice(2);
  const sandbox = await createSandbox({ kind, path: process.env.PATH, hide: [] });
  const session = await sandbox.open({ dir, home, allowHosts: [], readPaths: [], env: {} });
  await session.run('setsid bash -c "echo up; sleep 600" > pipe &', { timeoutMs: 100000 });
`;

test.each(['bubblewrap', 'none'])(
  '%s: commands end when a bundled worker is killed',
  async (kind) => {
    const outfile = join(scratchFolder(), 'worker.mjs');
    const stdin = { contents: WORKER, resolveDir: import.meta.dirname };
    await build({ stdin, outfile, bundle: true, platform: 'node', format: 'esm' });
    const { run, dir, home } = await openSession(
      await createSandbox({ kind: 'none', path: PATH, hide: [] }),
    );
    await run('mkfifo pipe');

    const worker = spawn(process.execPath, [outfile, kind, dir, home], { stdio: 'inherit' });
    afterTest(() => worker.kill('SIGKILL'));
    const pipe = createReadStream(join(dir, 'pipe'), 'utf8');
    expect(await once(pipe, 'data')).toEqual(['up\n']);

    worker.kill('SIGKILL');
    await expect(once(pipe, 'end')).resolves.toEqual([]);
  },
);
