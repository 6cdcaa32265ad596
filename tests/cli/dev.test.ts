import { freePort } from '@rookery/cli/stack';
import { execFileSync } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runCli } from '../support/build';
import { startDev } from '../support/dev';

let cwd: string;
beforeEach(async () => void (cwd = await mkdtemp(join(tmpdir(), 'rookery-test-'))));
afterEach(() => rm(cwd, { recursive: true, force: true }));

function processes() {
  const table = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' });
  const rows = table
    .trim()
    .split('\n')
    .map((row) => row.trim().split(/\s+/));
  return rows
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }));
}

function descendants(root: number, all = processes()): number[] {
  return all
    .filter(({ parent }) => parent === root)
    .flatMap(({ pid }) => [pid, ...descendants(pid, all)]);
}

async function listen() {
  const seen: string[] = [];
  const port = await freePort();
  const server = createServer((request, response) => {
    seen.push(`${request.url} ${request.headers.authorization}`);
    response.setHeader('content-type', 'application/json').end('{"ok":true}');
  });
  await new Promise((resolve) => server.listen(port, '127.0.0.1', resolve));
  return { port, seen, close: () => server.close() };
}

test('dev serves its addresses, takes credentials from .env alone, and leaves no process', async () => {
  const slack = await listen();
  const settings = [
    'SLACK_BOT_TOKEN=xoxb-made-up',
    'SLACK_SIGNING_SECRET=made-up',
    'SLACK_ADMIN_CHANNEL_ID=C1',
    `SLACK_API_URL=http://127.0.0.1:${slack.port}`,
    'BOT_ID=',
    'TELEGRAM_BOT_TOKEN=1:made-up',
    `TELEGRAM_WEBHOOK_SECRET=${'made-up-'.repeat(4)}`,
    `TELEGRAM_API_URL=http://127.0.0.1:${slack.port}`,
  ];
  await writeFile(join(cwd, '.env'), `\ufeff${settings.join('\r\n')}`);
  const dev = await startDev(cwd, [], {
    MS_CLIENT_ID: 'from-the-shell',
    MS_CLIENT_SECRET: 'from-the-shell',
  });
  try {
    expect(dev.output).toContain('Slack REAL, Teams simulated, Microsoft Graph simulated');
    expect(dev.output).toContain('mail simulated, Telegram REAL');
    expect(slack.seen).toEqual(['/auth.test Bearer xoxb-made-up']);
    for (const url of [dev.playground, dev.temporalUi, `${dev.api}/health/ready`])
      expect((await fetch(url)).status).toBe(200);
    expect((await runCli(['dev'], { cwd })).stderr).toContain('Another Rookery');

    const children = descendants(dev.pid);
    expect(children.length).toBeGreaterThanOrEqual(4);
    await dev.stop();
    expect(await dev.exited).toEqual({ code: 0, signal: null });
    expect(processes().filter(({ pid }) => children.includes(pid))).toEqual([]);
  } finally {
    slack.close();
    await dev.stop();
  }
});

test('a busy --port gets a clear message', async () => {
  const { port, close } = await listen();
  const { status, stderr } = await runCli(['dev', '--port', String(port)], { cwd }).finally(close);
  expect({ status, stderr }).toEqual({
    status: 1,
    stderr: `Port ${port} is in use. Stop what uses it, or choose another with --port.\n`,
  });
});
