import { existsSync } from 'node:fs';
import { readFile, symlink } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';

/**
 * A tarball holds no links, so PostgreSQL's libraries get theirs from an install script, which npm
 * may decline to run. This makes the same links, from the same list.
 */
export async function restoreLinks(nativeDir: string): Promise<void> {
  const list = join(nativeDir, 'pg-symlinks.json');
  if (!existsSync(list)) return;
  const links = JSON.parse(await readFile(list, 'utf8')) as { source: string; target: string }[];
  for (const { source, target } of links) {
    const link = join(nativeDir, '..', target);
    if (existsSync(link)) continue;
    await symlink(relative(dirname(target), source), link).catch((cause: NodeJS.ErrnoException) => {
      if (cause.code === 'EEXIST') return; // Another stack is starting too.
      throw new Error(
        `PostgreSQL's install script has not run, and ${nativeDir} cannot be written to. Run "rookery demo" once as the user who owns it, or set DATABASE_URL.`,
        { cause },
      );
    });
  }
}
