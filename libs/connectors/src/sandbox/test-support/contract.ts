import { lstatSync, readdirSync, readFileSync, readlinkSync, rmSync } from 'node:fs';
import type { Sandbox } from '../sandbox';
import { MAX_OUTPUT_BYTES } from '../supervisor/output';
import { afterTest, eventually, openSession, plant } from './fixture';

const SERVER = `require('http')
  .createServer((request, response) => { console.log('x'.repeat(200000)); response.end('hello'); })
  .listen(0, '127.0.0.1', function () { require('fs').writeFileSync('port', '' + this.address().port); })`;
const START_SERVER = `node -e "${SERVER}" & until [ -s port ]; do sleep 0.02; done`;
const ASK_SERVER = `node -e "fetch('http://127.0.0.1:$(cat port)').then((r) => r.text()).then(console.log)"`;

/** Leaves the process group and loses its parent, as a daemon does, then keeps `beat` growing. */
const DAEMON = `require('child_process')
  .spawn('bash', ['-c', 'while echo >> beat; do sleep 0.02; done'], { detached: true, stdio: 'ignore' })
  .unref()`;
const START_DAEMON = `node -e "${DAEMON}"; until [ -s beat ]; do sleep 0.02; done`;
const DAEMON_STATE = ': > beat; sleep 0.3; [ -s beat ] && echo running || echo gone';
const AWAIT_DAEMON = ': > beat; until [ -s beat ]; do sleep 0.02; done; echo running';

/** What every sandbox must do. It looks at the folder only between sessions, so it fits a remote one. */
export function sandboxContract(create: () => Promise<Sandbox>): void {
  let sandbox: Sandbox;
  beforeAll(async () => {
    sandbox = await create();
  });

  test('reports the exit code, and both streams in order', async () => {
    const { run } = await openSession(sandbox);
    expect(await run('echo a; echo b >&2; echo c; echo d > /dev/stderr; exit 3')).toEqual({
      exitCode: 3,
      timedOut: false,
      output: 'a\nb\nc\nd\n',
      durationMs: expect.any(Number),
    });
  });

  test('starts each command in the workspace, with a home and a TMPDIR to write in', async () => {
    const { output } = await openSession(sandbox);
    await output('echo 1 > a; echo 2 > ~/b; echo 3 > "$TMPDIR/c"; cd /');
    expect(await output('ls -A; cat a ~/b "$TMPDIR/c"')).toBe('a\n1\n2\n3\n');
    expect(await output('cat a; echo 4 > ~/b; cat ~/b', { readOnly: true })).toBe('1\n4\n');
  });

  test("shows commands the worker's files, and the worker theirs once it is closed", async () => {
    const { session, run, output, dir, home } = await openSession(sandbox);
    expect(await output('pwd -P')).toBe(`${session.dir}\n`);
    await run(String.raw`printf 'a\r\n\0' > "it's 語"; echo old > gone; ln -s /etc/hosts link
      mkdir -p nested && git init -q nested && echo > nested/tool && chmod +x nested/tool
      echo cache > .gitignore; echo cached > cache`);
    await session.close();
    expect(readFileSync(`${dir}/it's 語`, 'utf8')).toBe('a\r\n\0');
    expect(readlinkSync(`${dir}/link`)).toBe('/etc/hosts');
    expect(lstatSync(`${dir}/nested/tool`).mode & 0o100).toBe(0o100);

    rmSync(`${dir}/gone`);
    plant(`${dir}/new/file`, 'planted\n');
    const next = await openSession(sandbox, { dir, home });
    expect(await next.output('cat new/file cache; test -e gone || rm -r new link')).toBe(
      'planted\ncached\n',
    );
    await next.session.close();
    expect(readdirSync(dir).filter((name) => /^(new|link|gone)$/.test(name))).toEqual([]);
  });

  test('passes input, and gives an empty one by default', async () => {
    const { run, output } = await openSession(sandbox);
    const input = '日本語\u2028\n'.repeat(100_000);
    expect(await output('cat /dev/stdin', { input })).toBe(input);
    expect(await run('true', { input })).toMatchObject({ exitCode: 0 });
    expect(await run('cat')).toMatchObject({ exitCode: 0, output: '' });
  });

  test("gives commands the scope's variables and none of the worker's", async () => {
    process.env.PLANTED = 'planted-value';
    afterTest(() => delete process.env.PLANTED);
    const { output } = await openSession(sandbox, { env: { GIVEN: 'a b' } });
    const lines = (await output('env')).split('\n');
    expect(lines).toEqual(expect.arrayContaining(['GIVEN=a b', 'CI=true']));
    expect(lines.filter((line) => /^(PLANTED|NODE_ENV|JEST_WORKER_ID)=/.test(line))).toEqual([]);
  });

  test('turns any bytes into plain text', async () => {
    const { output } = await openSession(sandbox);
    expect(await output(String.raw`printf '\033[31mred\033[0m\0 \377 語'`)).toBe('red \uFFFD 語');
  });

  test('keeps the head and tail of a flood', async () => {
    const { output } = await openSession(sandbox);
    const text = await output('echo first; yes 0123456789 | head -c 30000000; echo last');
    expect(Buffer.byteLength(text)).toBeLessThanOrEqual(MAX_OUTPUT_BYTES);
    expect(text.slice(0, 6) + text.slice(-5)).toBe('first\nlast\n');
    expect(text.match(/\[\d+ bytes of output left out\]/g)).toHaveLength(1);
  });

  test('ends an endless flood at its deadline', async () => {
    const { run } = await openSession(sandbox);
    expect((await run('yes', { timeoutMs: 300 })).timedOut).toBe(true);
  });

  test('keeps commands that run at once apart', async () => {
    const { output } = await openSession(sandbox);
    const waiting = output('until [ -e go ]; do sleep 0.02; done; echo one');
    expect(await Promise.all([waiting, output('echo two; touch go')])).toEqual(['one\n', 'two\n']);
  });

  test('returns from a command that leaves a server, which later commands reach', async () => {
    const { run, output } = await openSession(sandbox);
    expect(await run(`${START_SERVER}; echo $! > pid`)).toMatchObject({ exitCode: 0 });
    expect(await output(`${ASK_SERVER}; ${ASK_SERVER}`)).toBe('hello\nhello\n');
    expect(await run('kill $(cat pid)')).toMatchObject({ exitCode: 0 });
  });

  test('kills all that a command started at its deadline, and keeps its output', async () => {
    const { run, output } = await openSession(sandbox);
    const orphan = '(set -m; env -i bash -c "while echo >> beat; do sleep 0.02; done" &)';
    const result = await run(`trap '' TERM; echo started; ${orphan}; sleep 600`, {
      timeoutMs: 1000,
    });
    expect(result).toMatchObject({ exitCode: null, timedOut: true, output: 'started\n' });
    expect(await output(DAEMON_STATE)).toBe('gone\n');
  });

  test('spares what earlier commands left running at a deadline', async () => {
    const { run, output } = await openSession(sandbox);
    await run(START_DAEMON);
    expect(await run('sleep 600', { timeoutMs: 50 })).toMatchObject({ timedOut: true });
    expect(await output(AWAIT_DAEMON)).toBe('running\n');
  });

  test('kills an aborted command, then rejects with the reason', async () => {
    const { run, output } = await openSession(sandbox);
    const [controller, reason] = [new AbortController(), new Error('stop')];
    const { signal } = controller;
    const running = run(`${START_DAEMON}; sleep 600`, { signal });
    await output(AWAIT_DAEMON);
    controller.abort(reason);

    await expect(running).rejects.toBe(reason);
    await expect(run('touch late', { signal })).rejects.toBe(reason);
    expect(await output(`ls; ${DAEMON_STATE}`)).toBe('beat\ngone\n');
  });

  test('ends everything at close, and runs nothing afterwards', async () => {
    const { session, run, dir, home } = await openSession(sandbox);
    await run(START_DAEMON);
    const running = run('touch started; sleep 600').catch((error: unknown) => error);
    await eventually(async () => (await run('test -e started')).exitCode === 0);
    await session.close();

    expect(await running).toMatchObject({ kind: 'uncertain' });
    await expect(run('true')).rejects.toMatchObject({ kind: 'permanent' });
    const next = await openSession(sandbox, { dir, home });
    expect(await next.output(DAEMON_STATE)).toBe('gone\n');
  });

  test('carries on after a command has killed its own group, or its parent', async () => {
    const { run, output } = await openSession(sandbox);
    expect(await run('echo kept > a; kill 0')).toMatchObject({ exitCode: null, timedOut: false });
    expect(await run('kill -9 $PPID')).toMatchObject({ timedOut: false });
    expect(await output('cat a')).toBe('kept\n');
  });

  test.each([
    ['is too long', `: ${'x'.repeat(3_000_000)}`],
    ['holds a NUL', 'echo \0'],
  ])('answers a command that %s with a failure', async (_case, command) => {
    const { run } = await openSession(sandbox);
    const { exitCode, output } = await run(command);
    expect([exitCode, output]).toEqual([126, expect.stringContaining('could not start')]);
  });

  test('refuses a home inside the workspace', async () => {
    const { dir } = await openSession(sandbox);
    await expect(openSession(sandbox, { dir, home: `${dir}/a/home` })).rejects.toThrow('overlap');
  });
}
