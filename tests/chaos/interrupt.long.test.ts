import { execFileSync } from 'node:child_process';
import { on } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { startChaos } from '../support/chaos';

function livingProcesses(): { pid: number; parent: number }[] {
  const table = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' });
  return [...table.matchAll(/(\d+) +(\d+) +[^Z ]/g)].map(([, pid, parent]) => ({
    pid: Number(pid),
    parent: Number(parent),
  }));
}

function descendants(of: number, all = livingProcesses()): number[] {
  const children = all.filter(({ parent }) => parent === of);
  return children.flatMap(({ pid }) => [pid, ...descendants(pid, all)]);
}

it('leaves no process behind when it is interrupted, not even a frozen one', async () => {
  const { child, ended } = startChaos('--requests', '50');
  for await (const [bytes] of on(child.stderr, 'data', { close: ['end'] }))
    if (String(bytes).includes('frozen')) break;
  const started = descendants(child.pid!);
  child.kill('SIGINT');

  expect(await ended).toMatchObject({ status: 130, stdout: '' });
  expect(started.length).toBeGreaterThan(6);
  const left = () => livingProcesses().filter(({ pid }) => started.includes(pid));
  for (let look = 0; look < 100 && left().length > 0; look++) await sleep(100);
  expect(left()).toEqual([]);
}, 300_000);
