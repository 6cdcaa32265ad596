import { execFile } from 'node:child_process';
import { access, constants, stat } from 'node:fs/promises';
import { delimiter, isAbsolute, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { releases, type Release } from './releases';
import type { SourceContext } from './source';

/** An executable that the user provides, through its setting or on PATH. */
export async function findInstalled(
  release: Release,
  { environment, onProgress }: SourceContext,
): Promise<string | undefined> {
  const chosen = environment[release.setting];
  if (chosen) {
    if (await isExecutable(chosen)) return resolve(chosen);
    throw new Error(
      `${release.setting} is ${chosen}, which is not an executable file. Correct it, or unset it to have ${release.title} fetched.`,
    );
  }

  for (const folder of (environment.PATH ?? '').split(delimiter).filter(isAbsolute)) {
    const path = join(folder, release.executable);
    if (!(await isExecutable(path))) continue;
    if (release !== releases.cli || (await isCurrentCli(path))) return path;
    onProgress(`Passing over ${path}: Rookery needs ${release.title} ${release.version} or newer`);
  }
  return undefined;
}

export async function isExecutable(path: string): Promise<boolean> {
  try {
    await access(path, constants.X_OK);
    return (await stat(path)).isFile();
  } catch {
    return false;
  }
}

/** An older CLI may lack a flag that we pass, or be unable to read a newer one's database. */
async function isCurrentCli(path: string): Promise<boolean> {
  try {
    const { stdout } = await promisify(execFile)(path, ['--version'], { env: {}, timeout: 10_000 });
    const version = /^temporal version (\d+\.\d+\.\d+)/.exec(stdout)?.[1] ?? '0';
    return version.localeCompare(releases.cli.version, 'en', { numeric: true }) >= 0;
  } catch {
    return false;
  }
}
