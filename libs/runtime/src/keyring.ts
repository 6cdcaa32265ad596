import {
  createCipheriv,
  createDecipheriv,
  createHash,
  createSecretKey,
  type KeyObject,
  randomBytes,
} from 'node:crypto';
import { InputError } from './input-error';

const FORMAT = 1;
const IV_BYTES = 12;
const TAG_BYTES = 16;

/**
 * AES-256-GCM under named keys. The first key seals; any of them opens, so a key is rotated by
 * putting a new one first. A sealed value is: format, id length, key id, IV, ciphertext, tag.
 */
export class Keyring {
  readonly #keys = new Map<string, KeyObject>();
  readonly currentKeyId: string;

  /** @param entries `ID:BASE64`, newest first */
  constructor(entries: string[]) {
    for (const entry of entries) {
      const [id = '', key = ''] = entry.split(':');
      if (this.#keys.has(id)) throw new InputError(`ROOKERY_ENCRYPTION_KEYS lists "${id}" twice.`);
      this.#keys.set(id, createSecretKey(key, 'base64'));
    }
    [this.currentKeyId = ''] = this.#keys.keys();
  }

  static generateEntry(id: string): string {
    return `${id}:${randomBytes(32).toString('base64')}`;
  }

  /** `purpose` is authenticated, so a value sealed for one use cannot be passed off as another. */
  seal(plain: Uint8Array, purpose: string): Buffer {
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv('aes-256-gcm', this.#key(this.currentKeyId), iv);
    cipher.setAAD(Buffer.from(purpose));
    const body = [cipher.update(plain), cipher.final(), cipher.getAuthTag()];
    return Buffer.concat([this.currentPrefix, iv, ...body]);
  }

  open(sealed: Uint8Array, purpose: string): Buffer {
    const bytes = Buffer.from(sealed);
    if (bytes[0] !== FORMAT) throw new Error('This is not a value that Rookery sealed.');
    const ivStart = 2 + bytes.readUInt8(1);
    const bodyStart = ivStart + IV_BYTES;
    const key = this.#key(bytes.toString('utf8', 2, ivStart));
    const decipher = createDecipheriv('aes-256-gcm', key, bytes.subarray(ivStart, bodyStart), {
      authTagLength: TAG_BYTES,
    });
    decipher.setAAD(Buffer.from(purpose)).setAuthTag(bytes.subarray(-TAG_BYTES));
    return Buffer.concat([
      decipher.update(bytes.subarray(bodyStart, -TAG_BYTES)),
      decipher.final(),
    ]);
  }

  /** The first bytes of every value that the current key has sealed. */
  get currentPrefix(): Buffer {
    const id = Buffer.from(this.currentKeyId);
    return Buffer.concat([Buffer.of(FORMAT, id.length), id]);
  }

  sealJson(value: unknown, purpose: string): Buffer {
    return this.seal(Buffer.from(JSON.stringify(value)), purpose);
  }

  openJson(sealed: Uint8Array, purpose: string): unknown {
    return JSON.parse(this.open(sealed, purpose).toString());
  }

  #key(id: string): KeyObject {
    const key = this.#keys.get(id);
    if (!key) throw new Error(`Key "${id}" is needed but is not in ROOKERY_ENCRYPTION_KEYS.`);
    return key;
  }
}

/** A short, stable name for a tuple of facts, fit for workflow ids and ledger keys. */
export function digest(...facts: string[]): string {
  return createHash('sha256').update(JSON.stringify(facts)).digest('hex').slice(0, 32);
}
