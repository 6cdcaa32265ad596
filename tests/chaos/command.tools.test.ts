import { startChaos } from '../support/chaos';
import type { Result } from './result';

it('loses and repeats nothing in a short run', async () => {
  const { child, ended } = startChaos('--seed', '1', '--requests', '20', '--json');
  const deadline = setTimeout(() => child.kill(), 280_000);
  const { status, stdout, stderr } = await ended.finally(() => clearTimeout(deadline));
  if (status !== 0) throw new Error(`It ended with ${status}.\n${stderr}\n${stdout}`);

  const result = JSON.parse(stdout) as Result;
  expect(result).toMatchObject({ lost: 0, duplicated: 0, unauthorized: 0, unfinished: 0 });
  expect(result.acknowledged).toBeGreaterThan(result.requests);
  expect(result.completed).toBe(result.acknowledged);
  expect(Object.keys(result.processFaults)).toEqual(
    expect.arrayContaining(['api killed', 'worker killed', 'postgres killed', 'temporal killed']),
  );
}, 300_000);

it.each([
  [['--requests', '5'], 'Give a whole number from 10 to 10000.'],
  [['--seed', 'one'], "'--seed <number>' argument 'one' is invalid"],
  [['--request', '50'], 'Did you mean --requests?'],
])('refuses %j', async (args, message) => {
  expect(await startChaos(...args).ended).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
