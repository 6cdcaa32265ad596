import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/** The policy file that a local command should use, if the user has one. */
export function ownPolicyPath(option: string | undefined): string | undefined {
  if (option) return resolve(option);
  return existsSync('rookery.yaml') ? resolve('rookery.yaml') : undefined;
}
