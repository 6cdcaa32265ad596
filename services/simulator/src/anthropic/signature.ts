import { digestOf, type Prefix } from './prompt';

/** Names the conversation, then seals that name with the thought. No state is needed to check it. */
export function sign(thinking: string, { digest }: Pick<Prefix, 'digest'>): string {
  return `${digest}.${digestOf(digest, thinking)}`;
}

/** The digest of the conversation that was signed, unless the block has been altered. */
export function signedFor(block: { thinking: string; signature: string }): string | undefined {
  const [digest = ''] = block.signature.split('.');
  return block.signature === sign(block.thinking, { digest }) ? digest : undefined;
}
