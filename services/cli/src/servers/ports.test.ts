import { freePort, isPortFree } from './ports';
import { serveOnLoopback } from './test-support/loopback';
import { inOtherProcess } from './test-support/processes';

test('a port is free until something listens on it', async () => {
  const port = await freePort();
  expect(await isPortFree(port)).toBe(true);
  await serveOnLoopback(undefined, port);
  expect(await isPortFree(port)).toBe(false);
});

test('takes the preferred port, also one that another process chose for us', async () => {
  const other = await inOtherProcess(
    `import { freePort } from './ports'; console.log(String(await freePort()))`,
  );
  expect(await freePort(Number(other.said))).toBe(Number(other.said));
});

test('takes another when the preferred port is busy', async () => {
  const busy = await serveOnLoopback();
  const port = await freePort(busy.port);
  expect(port).not.toBe(busy.port);
  expect(await isPortFree(port)).toBe(true);
});

test('two processes never get the same port, though neither has bound it yet', async () => {
  // Among 400 random picks from the pool, a repeat would be all but certain.
  const allocate = `
    import { freePort } from './ports';
    const ports = [];
    while (ports.length < 200) ports.push(await freePort(19_876));
    console.log(JSON.stringify(ports))`;
  const processes = await Promise.all([inOtherProcess(allocate), inOtherProcess(allocate)]);

  expect(new Set(processes.flatMap(({ said }) => JSON.parse(said) as number[])).size).toBe(400);
});
