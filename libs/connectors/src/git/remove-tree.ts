import { chmod, lstat, readdir, rm } from 'node:fs/promises';
import { unlessMissing } from './git';

/** Also removes folders that their owner made read-only, as Go does with its module cache. */
export async function removeTree(folder: string): Promise<void> {
  const remove = () => rm(folder, { recursive: true, force: true, maxRetries: 3 });
  try {
    await remove();
  } catch {
    await unlock(Buffer.from(folder));
    await remove();
  }
}

async function unlock(path: Buffer): Promise<void> {
  if (!(await lstat(path).catch(unlessMissing))?.isDirectory()) return;
  await chmod(path, 0o700).catch(unlessMissing);
  for (const name of (await readdir(path, 'buffer').catch(unlessMissing)) ?? []) {
    await unlock(Buffer.concat([path, Buffer.from('/'), name]));
  }
}
