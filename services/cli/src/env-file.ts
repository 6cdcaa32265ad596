import { type Environment, readTextFile } from '@rookery/runtime';
import { existsSync } from 'node:fs';
import { parseEnv } from 'node:util';

export async function readEnvFile(path: string): Promise<Environment> {
  return parseEnv(await readTextFile(path));
}

/** The `.env` where the user stands, if there is one. */
export async function readOwnEnv(): Promise<Environment> {
  return existsSync('.env') ? readEnvFile('.env') : {};
}
