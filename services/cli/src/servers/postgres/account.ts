import { lchown, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';

export interface Account {
  uid: number;
  gid: number;
}

const nobody: Account = { uid: 65_534, gid: 65_534 };

/** Whom PostgreSQL must run as, since it refuses to run as root. Undefined for any other user. */
export async function chooseAccount(cluster: string): Promise<Account | undefined> {
  if (process.geteuid?.() !== 0) return undefined;
  if (process.platform !== 'linux') {
    throw new Error('PostgreSQL does not run as root. Start Rookery as an ordinary user.');
  }
  const existing = await stat(cluster).catch(() => undefined);
  // One run under sudo must not take a user's database away from them.
  if (existing && existing.uid !== 0) return { uid: existing.uid, gid: existing.gid };
  if (existing) await handOver(cluster, nobody); // Root has copied or restored it.
  return nobody;
}

export async function handOver(folder: string, { uid, gid }: Account): Promise<void> {
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    await (entry.isDirectory() ? handOver(path, { uid, gid }) : lchown(path, uid, gid));
  }
  await lchown(folder, uid, gid);
}
