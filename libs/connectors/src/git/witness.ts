import { createHash } from 'node:crypto';
import { constants, type FileHandle, open, readlink, realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { type Difference, NO_FILE } from './objects';

const SYMLINK = '120000';

/**
 * Whether each changed file is in `dir` with that very content. A process that is still running
 * there could swap a folder for a link while git reads, and so have it store a file from outside.
 * It needs Linux's /proc, and elsewhere says no.
 */
export async function areAllIn(dir: string, changed: Difference[]): Promise<boolean> {
  const root = await realpath(dir);
  for (const { path, after } of changed) {
    if (after.mode === NO_FILE) continue;
    const id = await blobId(join(root, path), after.mode).catch(() => undefined);
    if (id !== after.id) return false;
  }
  return true;
}

function blobId(path: string, mode: string): Promise<string | undefined> {
  // A folder that is held open cannot be swapped, and the kernel says where it really is.
  return using(open(dirname(path), constants.O_DIRECTORY), async ({ fd }) => {
    const folder = `/proc/self/fd/${fd}`;
    if ((await readlink(folder)) !== dirname(path)) return undefined;
    const entry = `${folder}/${basename(path)}`;
    if (mode !== SYMLINK)
      return using(open(entry, constants.O_NOFOLLOW | constants.O_NONBLOCK), idOfFile);
    const target = await readlink(entry, 'buffer');
    return createHash('sha1').update(`blob ${target.length}\0`).update(target).digest('hex');
  });
}

async function idOfFile(file: FileHandle): Promise<string | undefined> {
  const stats = await file.stat();
  if (!stats.isFile()) return undefined;
  const hash = createHash('sha1').update(`blob ${stats.size}\0`);
  for await (const chunk of file.createReadStream({ end: stats.size, autoClose: false }))
    hash.update(chunk as Buffer);
  return hash.digest('hex');
}

async function using<T>(
  opening: Promise<FileHandle>,
  use: (handle: FileHandle) => Promise<T>,
): Promise<T> {
  const handle = await opening;
  try {
    return await use(handle);
  } finally {
    await handle.close();
  }
}
