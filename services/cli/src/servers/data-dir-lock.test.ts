import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lockDataDir } from './data-dir-lock';
import { inOtherProcess } from './test-support/processes';
import { afterThisTest, scratchDir } from './test-support/scratch';

const holdLock = (dir: string) =>
  inOtherProcess(`
    import { lockDataDir } from './data-dir-lock';
    await lockDataDir(${JSON.stringify(dir)});
    console.log('locked')`);

test('tells a second stack who has the folder and what to do', async () => {
  const dir = scratchDir();
  const holder = await holdLock(dir);

  await expect(lockDataDir(dir)).rejects.toThrow(
    `Another Rookery (process ${holder.pid}) is using ${dir}. Stop it, or choose another folder`,
  );
  expect(readdirSync(dir)).toHaveLength(1);
});

test('creates the folder, and leaves it empty and free once unlocked', async () => {
  const dir = join(scratchDir(), 'new', 'data');
  const unlock = await lockDataDir(dir);
  await unlock();
  await unlock();

  expect(readdirSync(dir)).toEqual([]);
  expect((await holdLock(dir)).said).toBe('locked');
});

test("exactly one of several contenders takes over a killed holder's lock", async () => {
  const dir = scratchDir();
  await (await holdLock(dir)).kill();

  const attempts = await Promise.allSettled([1, 2, 3].map(() => lockDataDir(dir)));
  const winners = attempts.filter((attempt) => attempt.status === 'fulfilled');
  for (const { value: unlock } of winners) afterThisTest(unlock);

  expect(winners).toHaveLength(1);
  expect(readdirSync(dir)).toHaveLength(1);
});

test('takes over a lock whose pid now belongs to another program', async () => {
  const dir = scratchDir();
  const other = await inOtherProcess(
    `import { freePort } from './ports'; console.log(String(await freePort()))`,
  );
  await other.stop();
  const stale = `rookery-${process.pid}-${other.said}.lock`;
  writeFileSync(join(dir, stale), '');

  afterThisTest(await lockDataDir(dir));

  expect(readdirSync(dir)).not.toContain(stale);
});
