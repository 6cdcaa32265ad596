import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import {
  chmod,
  lstat,
  mkdir,
  readdir,
  realpath,
  rename,
  rm,
  stat,
  writeFile,
} from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { onDisk } from './git';

function unlessAbsent(error: NodeJS.ErrnoException): undefined {
  if (error.code === 'ENOENT' || error.code === 'ENOTDIR') return undefined;
  throw error;
}

/** A person's own files, by their paths from one folder. Never for what an agent has touched. */
export class Folder {
  constructor(readonly root: string) {}

  /** The names in a folder; none if it is missing. */
  async list(folder: string): Promise<string[]> {
    return (await readdir(join(this.root, folder)).catch(unlessAbsent)) ?? [];
  }

  /** Undefined if it is no file. Reads no more than one byte past `maxBytes`. */
  async read(path: string, maxBytes: number): Promise<Buffer | undefined> {
    const file = join(this.root, path);
    const stats = await stat(file).catch(unlessAbsent);
    return stats?.isFile() ? buffer(createReadStream(file, { end: maxBytes })) : undefined;
  }

  /** All or nothing, whatever crashes. The file keeps its mode, and a symbolic link stays one. */
  write(path: string, content: Uint8Array | string): Promise<void> {
    return onDisk(async () => {
      const named = join(this.root, path);
      const file = (await realpath(named).catch(unlessAbsent)) ?? named;
      const draft = join(dirname(file), `.${basename(file)}.${randomUUID()}`);
      const before = await stat(file).catch(unlessAbsent);
      await mkdir(dirname(file), { recursive: true });
      try {
        await writeFile(draft, content, { flush: true });
        if (before) await chmod(draft, before.mode);
        await rename(draft, file);
      } finally {
        await rm(draft, { force: true });
      }
    });
  }

  /** Never over another file. */
  async rename(from: string, to: string): Promise<void> {
    if (await this.has(to)) return;
    await onDisk(() => rename(join(this.root, from), join(this.root, to)));
  }

  async has(path: string): Promise<boolean> {
    return (await lstat(join(this.root, path)).catch(unlessAbsent)) !== undefined;
  }

  /** Whether a symbolic link is at the path, or on the way to it. */
  async isLinked(path: string): Promise<boolean> {
    const file = await realpath(join(this.root, path)).catch(unlessAbsent);
    return file !== undefined && file !== join(await realpath(this.root), path);
  }

  /** What would have to go for a new file to be put there. */
  async occupantOf(path: string): Promise<string | undefined> {
    for (let place = path; place !== '.'; place = dirname(place)) {
      const stats = await lstat(join(this.root, place)).catch(unlessAbsent);
      if (stats) return place === path || !stats.isDirectory() ? place : undefined;
    }
    return undefined;
  }
}
