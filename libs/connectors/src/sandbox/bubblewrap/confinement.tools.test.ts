import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createSandbox } from '../create-sandbox';
import type { SandboxOptions, SandboxScope } from '../sandbox';
import {
  afterTest,
  openSession,
  PATH,
  plant,
  scratchFolder,
  startServer,
} from '../test-support/fixture';

const SECRET = 'planted-secret';

async function open(scope: Partial<SandboxScope> = {}, options: Partial<SandboxOptions> = {}) {
  const sandbox = await createSandbox({ kind: 'bubblewrap', path: PATH, hide: [], ...options });
  return openSession(sandbox, scope);
}

/** The control has the same scope and no sandbox. It shows that a probe can succeed. */
async function withControl(scope: Partial<SandboxScope> = {}, options?: Partial<SandboxOptions>) {
  const confined = await open(scope, options);
  const { dir, home } = confined;
  const control = await open({ ...scope, dir, home }, { ...options, kind: 'none' });

  async function expectOnlyControlSees(text: string, command: string) {
    expect(await control.output(command)).toContain(text);
    expect(await confined.output(command)).not.toContain(text);
  }
  return { confined, control, expectOnlyControlSees };
}

describe('reading', () => {
  test('a file outside is out of reach by name, by link and through /proc', async () => {
    const file = plant(join(scratchFolder(), 'secret'), SECRET);
    const { expectOnlyControlSees } = await withControl();
    await expectOnlyControlSees(SECRET, `cat ${file}`);
    await expectOnlyControlSees(SECRET, `ln -sf ${file} link; cat link`);
    await expectOnlyControlSees(SECRET, `cat /proc/$PPID/root${file}`);
    await expectOnlyControlSees(SECRET, `cat /proc/${process.pid}/root${file}`);
  });

  test("another process's variables are out of reach", async () => {
    const neighbour = spawn('sleep', ['600'], { env: { PATH, TOKEN: SECRET } });
    afterTest(() => neighbour.kill());
    const { confined, expectOnlyControlSees } = await withControl();
    await expectOnlyControlSees(SECRET, `cat /proc/${neighbour.pid}/environ`);

    const everyEnvironment = await confined.output('cat /proc/[0-9]*/environ');
    expect(everyEnvironment).toContain('CI=true');
    expect(everyEnvironment).not.toMatch(/TOKEN=|NODE_ENV=/);
  });

  test('blanked paths are empty, also behind a link, and are left as they were', async () => {
    const dir = scratchFolder();
    const files = ['settings.json', 'shared/own.js'].map((name) => plant(join(dir, name), SECRET));
    symlinkSync('shared', join(dir, 'plugins'));
    const blanked = ['settings.json', 'plugins', 'shared/own.js', 'absent'];
    const { confined, expectOnlyControlSees } = await withControl({ dir, blanked });
    await expectOnlyControlSees(SECRET, 'cat settings.json');
    await expectOnlyControlSees(SECRET, 'cat plugins/own.js');
    expect(await confined.output('echo more >> settings.json')).toContain('Read-only');
    expect(files.map((file) => readFileSync(file, 'utf8'))).toEqual([SECRET, SECRET]);
    expect(existsSync(join(dir, 'absent'))).toBe(false);
  });

  test('hidden paths stay hidden under a readable one, sibling workspaces too', async () => {
    const root = scratchFolder();
    const data = join(root, 'data');
    const alias = join(scratchFolder(), 'alias');
    symlinkSync(root, alias);
    plant(join(root, 'tool'), 'readable');
    plant(join(data, 'sibling/file'), SECRET);
    const { confined, expectOnlyControlSees } = await withControl(
      { dir: join(data, 'mine'), home: join(data, 'home'), readPaths: [alias, `${data}/sibling`] },
      { hide: [data, plant(join(root, '.env'), SECRET), join(root, 'missing')] },
    );

    expect(await confined.output(`cat ${alias}/tool > copy; cat copy`)).toBe('readable');
    await expectOnlyControlSees('sibling', 'ls ..');
    await expectOnlyControlSees(SECRET, `cat ../sibling/file ${alias}/data/sibling/file`);
    await expectOnlyControlSees(SECRET, `cat ${root}/.env ${alias}/.env`);
  });

  test('a readable path that a command could redirect is ignored', async () => {
    const [dir, outside] = [scratchFolder(), scratchFolder()];
    plant(join(outside, 'file'), SECRET);
    symlinkSync(outside, join(dir, 'sdk'));
    const { expectOnlyControlSees } = await withControl({ dir, readPaths: [join(dir, 'sdk')] });
    await expectOnlyControlSees(SECRET, 'cat sdk/file');
  });

  test("/etc is not the machine's", async () => {
    const { expectOnlyControlSees } = await withControl();
    await expectOnlyControlSees('shadow', 'ls /etc');
  });
});

describe('writing', () => {
  test.each([
    ['beside the workspace', false],
    ['in a readable path', true],
  ])('nothing is written %s', async (_where, isReadable) => {
    const root = scratchFolder();
    const scope = { dir: join(root, 'work'), readPaths: isReadable ? [root] : [] };
    const { confined, control } = await withControl(scope);
    const write = 'touch ../direct; ln -sf ../linked link; echo > link';
    const written = () => ['direct', 'linked'].filter((name) => existsSync(join(root, name)));

    await confined.run(write);
    expect(written()).toEqual([]);
    await control.run(write);
    expect(written()).toEqual(['direct', 'linked']);
  });

  test('a read-only command cannot change the workspace', async () => {
    const { run, dir } = await open();
    await run('echo before > file');
    const result = await run('echo after > file; echo after > /proc/$PPID/root"$PWD"/file', {
      readOnly: true,
    });
    expect(result.output).toContain('Read-only file system');
    expect(readFileSync(join(dir, 'file'), 'utf8')).toBe('before\n');
  });

  test('commands have no capabilities, and the system is read-only to them', async () => {
    const { output } = await open();
    const status = await output('cat /proc/self/status');
    expect(status).toMatch(/CapPrm:\t0+\nCapEff:\t0+\nCapBnd:\t0+\n[^]*NoNewPrivs:\t1/);

    const paths = '/ /usr /etc /etc/passwd /dev /proc/sys/kernel/core_pattern .';
    expect(await output(`for path in ${paths}; do [ -w $path ] && echo $path; done`)).toBe('.\n');
  });
});

describe('the network', () => {
  const viaProxy = 'curl -sS --noproxy "" --proxy "$HTTP_PROXY"';

  test('a loopback server outside is out of reach', async () => {
    const { port, requests } = await startServer();
    const { expectOnlyControlSees } = await withControl();
    await expectOnlyControlSees('hello', `curl -sS http://127.0.0.1:${port}`);
    expect(requests).toHaveLength(1);
  });

  test('sessions side by side each reach only the server that they list', async () => {
    const [first, second] = [await startServer(), await startServer()];
    const sandbox = await createSandbox({ kind: 'bubblewrap', path: PATH, hide: [] });
    const one = await openSession(sandbox, { allowHosts: [`127.0.0.1:${first.port}`] });
    const two = await openSession(sandbox, { allowHosts: [`localhost:${second.port}`] });

    for (const curl of ['curl -sS', viaProxy, `${viaProxy} --proxytunnel`]) {
      expect(await one.output(`${curl} http://127.0.0.1:${first.port}`)).toBe('hello');
      expect(await two.output(`${curl} http://localhost:${second.port}`)).toBe('hello');
      expect(await one.output(`${curl} http://localhost:${second.port}`)).not.toContain('hello');
      expect(await two.output(`${curl} http://127.0.0.1:${first.port}`)).not.toContain('hello');
    }
    expect([first.requests.length, second.requests.length]).toEqual([3, 3]);
  });
});

describe('toolchains', () => {
  test.each([
    ['node', 'main.js', 'console.log(6 * 7)'],
    ['python3', 'main.py', 'import json, ssl; print(6 * 7)'],
    ['go run', 'main.go', 'package main\nfunc main() { println(6 * 7) }'],
  ])('%s works', async (program, file, source) => {
    const { output, dir } = await open();
    plant(join(dir, file), source);
    expect(await output(`${program} ${file}`)).toBe('42\n');
  });

  test('git works', async () => {
    const { output } = await open();
    expect(await output('git init -qb main && touch a && git status --short')).toBe('?? a\n');
  });

  test("a node_modules/.bin/node link works from Rookery's hidden folder", async () => {
    const install = scratchFolder();
    const bin = join(install, 'node_modules/.bin');
    plant(join(install, 'node_modules/node/bin/node'), '#!/bin/sh\necho linked', 0o755);
    plant(join(install, '.env'), SECRET);
    mkdirSync(bin);
    symlinkSync('../node/bin/node', join(bin, 'node'));
    const options = { path: `${bin}:${PATH}`, hide: [install] };
    const { confined, expectOnlyControlSees } = await withControl({}, options);

    expect(await confined.output('node')).toBe('linked\n');
    await expectOnlyControlSees(SECRET, `cat ${install}/.env`);
  });

  test('cargo finds its compilers and not its credentials, even in a readable folder', async () => {
    const user = scratchFolder();
    const rustup = plant(`${user}/.cargo/bin/rustup`, '#!/bin/sh\nls $RUSTUP_HOME/*', 0o755);
    symlinkSync('rustup', `${user}/.cargo/bin/cargo`);
    plant(`${user}/.rustup/toolchains/stable`);
    plant(`${user}/.cargo/credentials.toml`, SECRET);
    const { confined, expectOnlyControlSees } = await withControl(
      { readPaths: [`${user}/.cargo`] },
      { path: `${dirname(rustup)}:${PATH}` },
    );

    expect(await confined.output('cargo')).toBe('stable\n');
    await expectOnlyControlSees(SECRET, `cat ${user}/.cargo/credentials.toml`);
  });
});
