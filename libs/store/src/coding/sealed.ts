import type { Keyring } from '@rookery/runtime';

export const MESSAGE_PURPOSE = 'coding-message';
const CHECKPOINT_PURPOSE = 'checkpoint';

/** The workspace's files, as a difference from the task's base commit. */
export interface Checkpoint {
  tree: string;
  patch: Buffer;
}

export function sealCheckpoint(keyring: Keyring, { tree, patch }: Checkpoint): Buffer {
  return keyring.seal(Buffer.concat([Buffer.from(`${tree}\n`), patch]), CHECKPOINT_PURPOSE);
}

export function openCheckpoint(keyring: Keyring, sealed: Buffer): Checkpoint {
  const bytes = keyring.open(sealed, CHECKPOINT_PURPOSE);
  const newline = bytes.indexOf('\n');
  return { tree: bytes.toString('utf8', 0, newline), patch: bytes.subarray(newline + 1) };
}
