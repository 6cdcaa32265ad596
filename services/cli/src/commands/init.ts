import { InputError, Keyring, messageOf, parsePolicy } from '@rookery/runtime';
import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { publicUrl } from '../setup/public-url';
import { starterEnv, starterPolicy } from '../setup/starter-files';

interface InitOptions {
  admin?: string[];
  timezone?: string;
  url?: string;
  json?: boolean;
}

export async function init(folder: string, options: InitOptions): Promise<void> {
  const timezone = options.timezone ?? Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';
  const policy = starterPolicy({ admins: options.admin ?? [], timezone });
  parsePolicy(policy, 'The policy that these options make');
  const url = options.url === undefined ? undefined : publicUrl(options.url);
  const keys = [Keyring.generateEntry('k1'), ...(await localStackKeys(folder))];

  const files = [
    await create(folder, 'rookery.yaml', policy, 0o666),
    await create(folder, '.env', starterEnv({ keys, url }), 0o600),
  ];
  if (options.json) return console.log(JSON.stringify({ files }, null, 2));
  for (const { path, created } of files)
    console.log(created ? `Wrote ${path}.` : `Kept ${path}, which was there already.`);
  console.log('Next: turn on your jobs in rookery.yaml, then see "rookery setup --help".');
}

/** A key in `.env` replaces the one that `dev` made, which must go on opening what it has sealed. */
async function localStackKeys(folder: string): Promise<string[]> {
  const path = join(folder, '.rookery-data/encryption.key');
  return existsSync(path) ? [(await readFile(path, 'utf8')).trim()] : [];
}

async function create(
  folder: string,
  name: string,
  text: string,
  mode: number,
): Promise<{ path: string; created: boolean }> {
  const path = join(folder, name);
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(path, text, { flag: 'wx', mode, flush: true });
    return { path, created: true };
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST' && syscall === 'open') return { path, created: false };
    throw new InputError(`Cannot write ${path}: ${messageOf(error)}`);
  }
}
