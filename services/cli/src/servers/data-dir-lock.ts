import { randomInt } from 'node:crypto';
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { claim } from './claim';

const lockName = /^rookery-(?<pid>\d+)-(?<claim>\d+)\.lock$/;
const maxAttempts = 6;

export class DataDirInUse extends Error {}

/**
 * Keeps a second stack out of `dir`, which is created if need be. Returns the function that unlocks.
 *
 * Each contender writes a file of its own and then looks for rivals, so two can never both win, even
 * while they clear away the file of a holder that died.
 */
export async function lockDataDir(dir: string): Promise<() => Promise<void>> {
  await mkdir(dir, { recursive: true, mode: 0o700 });
  const proofOfLife = await claim(0);
  if (!proofOfLife) throw new Error(`Cannot lock ${dir}: no socket could be bound on 127.0.0.1.`);

  const ownName = `rookery-${process.pid}-${proofOfLife.number}.lock`;
  const withdraw = () => rm(join(dir, ownName), { force: true });
  let unlocked: Promise<void> | undefined;
  const unlock = () => (unlocked ??= withdraw().finally(proofOfLife.release));

  try {
    for (let attempt = 1; ; attempt++) {
      await writeFile(join(dir, ownName), '');
      const rival = await findLiveRival(dir, ownName);
      if (rival === undefined) return unlock;
      if (attempt === maxAttempts) {
        throw new DataDirInUse(
          `Another Rookery (process ${rival}) is using ${dir}. Stop it, or choose another folder with --data-dir.`,
        );
      }
      // The rival may only be contending too. Step back, so that one of us gets in.
      await withdraw();
      await sleep(randomInt(10, 100));
    }
  } catch (error) {
    await unlock();
    throw error;
  }
}

async function findLiveRival(dir: string, ownName: string): Promise<number | undefined> {
  for (const name of await readdir(dir)) {
    const holder = lockName.exec(name)?.groups;
    if (!holder || name === ownName) continue;
    // The pid alone would not do: after a reboot it may belong to anything.
    const pid = Number(holder.pid);
    if (processExists(pid) && (await isClaimed(Number(holder.claim)))) return pid;
    await rm(join(dir, name), { force: true });
  }
  return undefined;
}

export function processExists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

async function isClaimed(number: number): Promise<boolean> {
  const claimed = await claim(number);
  await claimed?.release();
  return !claimed;
}
