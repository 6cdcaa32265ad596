import type { Stats } from 'node:fs';
import * as fs from 'node:fs/promises';
import { z } from 'zod';

/** File names need not be UTF-8. In this encoding any bytes survive the trip through a string. */
const BYTES = 'latin1';

const isPlainName = (name: string): boolean =>
  name !== '' && name !== '.' && name !== '..' && /^[^\0\u0100-\uffff]+$/.test(name);

export const changeSchema = z.object({
  path: z.string().refine((path) => path.split('/').every(isPlainName)),
  kind: z.enum(['file', 'program', 'link', 'gone']),
  /** In base64: the content, or a link's target. */
  data: z.string(),
});
export type Change = z.infer<typeof changeSchema>;

/** The worker's copy of a workspace, and how it has changed since the machine had the same files. */
export class LocalFiles {
  readonly #agreed = new Map<string, string>();

  constructor(private readonly dir: string) {}

  /** Removals come first, since a folder may have become a file. */
  async *takeChanges(): AsyncGenerator<Change> {
    const found = new Map<string, Stats>();
    await this.#list('', found);
    for (const path of this.#agreed.keys()) {
      if (found.has(path)) continue;
      this.#agreed.delete(path);
      yield { path, kind: 'gone', data: '' };
    }
    for (const [path, stats] of found) {
      if (this.#agreed.get(path) === stampOf(stats)) continue;
      this.#agreed.set(path, stampOf(stats));
      const kind = stats.isSymbolicLink() ? 'link' : stats.mode & 0o100 ? 'program' : 'file';
      const file = this.#at(path);
      const bytes = await (kind === 'link' ? fs.readlink(file, 'buffer') : fs.readFile(file));
      yield { path, kind, data: bytes.toString('base64') };
    }
  }

  /** The change is not trusted: it never passes through a symbolic link, nor enters a `.git`. */
  async apply({ path, kind, data }: Change): Promise<void> {
    if (/(^|\/)\.git(\/|$)/i.test(path)) return;
    const parents = [...path.matchAll(/\//g)].map(({ index }) => this.#at(path.slice(0, index)));
    for (const parent of parents) {
      if ((await fs.lstat(parent).catch(() => undefined))?.isDirectory()) continue;
      if (kind === 'gone') return;
      await fs.rm(parent, { force: true });
      await fs.mkdir(parent);
    }

    const file = this.#at(path);
    await fs.rm(file, { recursive: true, force: true });
    this.#agreed.delete(path);
    if (kind === 'gone') {
      for (const parent of parents.reverse()) await fs.rmdir(parent).catch(() => undefined);
      return;
    }
    const bytes = Buffer.from(data, 'base64');
    if (kind === 'link') await fs.symlink(bytes, file);
    else await fs.writeFile(file, bytes, { flag: 'wx', mode: kind === 'program' ? 0o755 : 0o644 });
    this.#agreed.set(path, stampOf(await fs.lstat(file)));
  }

  async #list(prefix: string, found: Map<string, Stats>): Promise<void> {
    const names = await fs.readdir(this.#at(prefix), BYTES);
    await Promise.all(
      names.map(async (name) => {
        const stats = await fs.lstat(this.#at(prefix + name));
        if (stats.isDirectory()) await this.#list(`${prefix}${name}/`, found);
        else if (stats.isFile() || stats.isSymbolicLink()) found.set(prefix + name, stats);
      }),
    );
  }

  #at(path: string): Buffer {
    return Buffer.concat([Buffer.from(`${this.dir}/`), Buffer.from(path, BYTES)]);
  }
}

function stampOf({ mode, size, mtimeMs, ctimeMs, ino }: Stats): string {
  return [mode, size, mtimeMs, ctimeMs, ino].join();
}
