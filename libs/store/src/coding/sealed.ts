import type { Keyring } from '@rookery/runtime';
import { SEALED_AS } from '../sealed-as';

/** The workspace's files, as a difference from the task's base commit. */
export interface Checkpoint {
  tree: string;
  patch: Buffer;
}

export function sealCheckpoint(keyring: Keyring, { tree, patch }: Checkpoint): Buffer {
  return keyring.seal(Buffer.concat([Buffer.from(`${tree}\n`), patch]), SEALED_AS.checkpoint);
}

export function openCheckpoint(keyring: Keyring, sealed: Buffer): Checkpoint {
  const bytes = keyring.open(sealed, SEALED_AS.checkpoint);
  const newline = bytes.indexOf('\n');
  return { tree: bytes.toString('utf8', 0, newline), patch: bytes.subarray(newline + 1) };
}
