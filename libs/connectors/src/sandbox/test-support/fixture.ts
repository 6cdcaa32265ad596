import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { RunOptions, Sandbox, SandboxScope } from '../sandbox';

export const PATH = `${dirname(process.execPath)}:${process.env.PATH}`;

const cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

export function afterTest(cleanUp: () => unknown): void {
  cleanUps.push(cleanUp);
}

export function scratchFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'sandbox-test-')));
  afterTest(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function plant(path: string, content = '', mode = 0o644): string {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode });
  return path;
}

export async function openSession(sandbox: Sandbox, overrides: Partial<SandboxScope> = {}) {
  const root = scratchFolder();
  const scope: SandboxScope = {
    dir: join(root, 'work 作業'),
    home: join(root, 'home'),
    allowHosts: [],
    readPaths: [],
    env: {},
    ...overrides,
  };
  mkdirSync(scope.dir, { recursive: true });
  const session = await sandbox.open(scope);
  afterTest(() => session.close());

  const run = (command: string, options: Partial<RunOptions> = {}) =>
    session.run(command, { timeoutMs: 100_000, ...options });
  const output = async (command: string, options?: Partial<RunOptions>) =>
    (await run(command, options)).output;
  return { ...scope, session, run, output };
}

/** A loopback server that answers "hello" and notes what it was asked. */
export async function startServer() {
  const requests: { url?: string; host?: string; body: string }[] = [];
  const server = createServer(async (request, response) => {
    const body = (await request.toArray()).join('');
    requests.push({ url: request.url, host: request.headers.host, body });
    response.end('hello');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => server.close().closeAllConnections());
  return { port: (server.address() as AddressInfo).port, requests };
}

export async function eventually(condition: () => boolean | Promise<boolean>): Promise<void> {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries === 3000) throw new Error('The condition never held.');
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}
