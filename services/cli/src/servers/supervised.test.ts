import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { spawnSupervised, type SupervisedOptions } from './supervised';
import { eventually, inOtherProcess, isRunning } from './test-support/processes';
import { scratchDir, stoppedAfterwards } from './test-support/scratch';

const stayAlive = 'setInterval(() => {}, 1000)';

function runNode(script: string, options: Partial<SupervisedOptions> = {}) {
  const lines: string[] = [];
  const child = spawnSupervised(process.execPath, ['-e', script], {
    env: {},
    name: 'The child',
    onLine: (line) => lines.push(line),
    ...options,
  });
  return { ...stoppedAfterwards(child), lines };
}

test('gives the child only the environment it was told to, and logs both streams', async () => {
  const logFile = join(scratchDir(), 'child.log');
  const child = runNode(
    'console.log(process.env.GIVEN); console.error(process.env.PATH ?? "no PATH"); process.exitCode = 3',
    { env: { GIVEN: 'given' }, logFile },
  );

  expect(await child.exited).toEqual({ code: 3, signal: null });
  expect(child.lines.sort()).toEqual(['given', 'no PATH']);
  expect(readFileSync(logFile, 'utf8').trim().split('\n').sort()).toEqual(child.lines);
});

test('signals once, however often it is stopped, and lets the child drain', async () => {
  const child = runNode(`
    process.on('SIGTERM', () => { console.log('draining'); setTimeout(process.exit, 200); });
    console.log('up'); ${stayAlive}`);
  await child.untilReady(/^up$/);

  const stopping = child.stop();
  await eventually(() => child.lines.includes('draining'));
  await Promise.all([stopping, child.stop()]);

  expect(child.lines).toEqual(['up', 'draining']);
  expect(await child.exited).toEqual({ code: 0, signal: null });
});

test('kills a child that ignores the request to stop', async () => {
  const child = runNode(`process.on('SIGTERM', () => {}); console.log('up'); ${stayAlive}`, {
    stopGraceMs: 50,
  });
  await child.untilReady(/up/);
  await child.stop();

  expect(await child.exited).toEqual({ code: null, signal: 'SIGKILL' });
});

test("ends the child's own children with it", async () => {
  const child = runNode(
    `console.log(require('child_process').spawn(process.execPath, ['-e', '${stayAlive}']).pid)`,
  );
  await child.untilReady(/\d/);
  await child.kill();

  expect(await eventually(() => !isRunning(Number(child.lines[0])))).toBe(true);
});

describe('a failed start', () => {
  test('quotes the last output', async () => {
    const child = runNode('console.error("the disk is full"); process.exit(2)');
    await expect(child.untilReady(/up/)).rejects.toThrow(
      /The child ended with status 2 before it was ready.*the disk is full/s,
    );
  });

  test('leaves nothing running when a probe never answers', async () => {
    const child = runNode(stayAlive);
    await expect(child.untilReady(() => new Promise(() => {}), 100)).rejects.toThrow(
      'was not ready after 0.1 s',
    );
    expect(isRunning(child.pid)).toBe(false);
  });

  test('names a command that does not exist', () => {
    const command = join(scratchDir(), 'absent');
    expect(() => spawnSupervised(command, [], { env: {} })).toThrow(`Cannot run ${command}`);
  });
});

describe('when the parent is signalled', () => {
  async function startParent(childScript: string, parentScript = '') {
    const script = `${childScript}; console.log('up'); ${stayAlive}`;
    return inOtherProcess(`
      import { spawnSupervised } from './supervised';
      const child = spawnSupervised(process.execPath, ['-e', ${JSON.stringify(script)}],
        { env: {}, stopGraceMs: 1000 });
      await child.untilReady(/up/);
      ${parentScript};
      console.log(String(child.pid))`);
  }

  test('Ctrl+C, which goes to its whole group, does not reach the child', async () => {
    const parent = await startParent(
      '',
      `process.on('SIGINT', async () => {
         await child.stop();
         console.log('ended by', (await child.exited).signal);
       })`,
    );
    process.kill(-parent.pid, 'SIGINT');

    await parent.untilReady(/ended by/);
    expect(parent.failure('').message).toContain('ended by SIGTERM');
  });

  test.each([
    ['a willing child', ''],
    ['a child that ignores SIGTERM', "process.on('SIGTERM', () => {})"],
  ])('SIGKILL does not orphan %s', async (_, childScript) => {
    const parent = await startParent(childScript);
    const childPid = Number(parent.said);
    expect(isRunning(childPid)).toBe(true);

    await parent.kill();

    expect(await eventually(() => !isRunning(childPid))).toBe(true);
  });
});
