import { createHash, randomBytes } from 'node:crypto';
import type { CredentialKind } from './tables';

/** The prefix lets a log's redactor, and a secret scanner, know one when they see it. */
export function newSecret(kind: CredentialKind): string {
  return `rookery_${kind}_${randomBytes(32).toString('base64url')}`;
}

/** A secret is 256 random bits, so a slow hash would add nothing. */
export function hashOf(secret: string): Buffer {
  return createHash('sha256').update(secret).digest();
}
