import {
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  type JsonWebKey,
  type KeyObject,
} from 'node:crypto';
import { SignJWT, type JWTPayload } from 'jose';
import type { State } from './state';

export class SigningKey {
  private last?: { signed: string; token: Promise<string> };

  private constructor(private readonly privateKey: KeyObject) {}

  static generate(): SigningKey {
    return new SigningKey(generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey);
  }

  /** Receivers cache keys for a day, so this one has to outlive a restart. */
  static keptIn(state: State): SigningKey {
    const key = state.section('signingKey', () =>
      SigningKey.generate().privateKey.export({ format: 'jwk' }),
    );
    return new SigningKey(createPrivateKey({ key, format: 'jwk' }));
  }

  get publicJwk(): JsonWebKey {
    return createPublicKey(this.privateKey).export({ format: 'jwk' });
  }

  get privatePem(): string {
    return this.privateKey.export({ type: 'pkcs1', format: 'pem' }).toString();
  }

  sign(claims: JWTPayload, kid: string): Promise<string> {
    // Signing is the slowest part of a delivery, and the claims change only once a second.
    const signed = JSON.stringify([claims, kid]);
    if (this.last?.signed === signed) return this.last.token;
    const token = new SignJWT(claims)
      .setProtectedHeader({ alg: 'RS256', typ: 'JWT', kid })
      .sign(this.privateKey.export({ format: 'jwk' }));
    this.last = { signed, token };
    return token;
  }
}
