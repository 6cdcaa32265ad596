import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

const childModule = new URL('../../scripts/launcher/child.mjs', import.meta.url).href;

// Reports each SIGINT. It ends on SIGTERM, which the launcher handles after any earlier signal.
const command = `
  process.on('SIGINT', () => console.log('SIGINT'));
  process.on('SIGTERM', () => setTimeout(() => process.exit(7), 100));
  setInterval(() => {}, 1000);
  console.log('ready');`;

/** Runs the command through the launcher, in a process group like a terminal's foreground job. */
async function launch(how: 'run' | 'prepare' = 'run', script = command) {
  const program = `
    import { ${how} } from '${childModule}';
    await ${how}(process.execPath, ['-e', ${JSON.stringify(script)}])
      .catch((failure) => { process.exitCode = failure.status; });`;
  const launcher = spawn(process.execPath, ['--input-type=module', '-e', program], {
    detached: true,
    env: {},
  });
  const output = createInterface({ input: how === 'run' ? launcher.stdout : launcher.stderr });
  const lines: string[] = [];
  output.on('line', (line) => lines.push(line));
  const closed = once(launcher, 'close');
  await once(output, 'line');
  return {
    pid: launcher.pid!,
    nextLine: () => once(output, 'line'),
    async terminate() {
      launcher.kill('SIGTERM');
      const [status] = await closed;
      return { status, lines };
    },
  };
}

test('forwards a signal meant for it alone, waits, and takes on the exit status', async () => {
  const job = await launch();
  process.kill(job.pid, 'SIGINT');
  await job.nextLine();

  expect(await job.terminate()).toEqual({ status: 7, lines: ['ready', 'SIGINT'] });
});

test('each Ctrl+C arrives once, though npm repeats it to the launcher', async () => {
  const job = await launch();
  for (let press = 0; press < 2; press++) {
    process.kill(-job.pid, 'SIGINT');
    process.kill(job.pid, 'SIGINT');
    await job.nextLine();
  }

  expect(await job.terminate()).toEqual({ status: 7, lines: ['ready', 'SIGINT', 'SIGINT'] });
});

test('a preparation prints to standard error, and once interrupted never succeeds', async () => {
  const job = await launch('prepare', command.replace('exit(7)', 'exit(0)'));

  expect(await job.terminate()).toEqual({ status: 143, lines: ['ready'] });
});
