import type { DataConverter, Payload, PayloadCodec } from '@temporalio/common';
import proto from '@temporalio/proto';
import { fileURLToPath } from 'node:url';
import type { Keyring } from './keyring';

const { Payload: PayloadMessage } = proto.temporal.api.common.v1;
const ENCODING = 'binary/encrypted';
const PURPOSE = 'temporal-payload';

const SUMMARY_PREFIX = 'Rookery: ';

/**
 * A run's summary, left unencrypted so that the Temporal UI can show it. It must name no person.
 * The UI reads it as Markdown and takes 400 bytes at most.
 */
export function publicSummary(text: string): string {
  return (
    SUMMARY_PREFIX +
    text
      .slice(0, 120)
      .toWellFormed()
      .replace(/[\\`*_[\]<>~&]/g, '\\$&')
  );
}

/** A codec is not told what a payload is for, so a summary is known by how its JSON starts. */
function isPublicSummary({ data }: Payload): boolean {
  return (
    Buffer.from(data?.subarray(0, SUMMARY_PREFIX.length + 1) ?? []).toString() ===
    `"${SUMMARY_PREFIX}`
  );
}

/** Encrypts everything else that Temporal stores as a payload. */
export class EncryptionCodec implements PayloadCodec {
  constructor(private readonly keyring: Keyring) {}

  async encode(payloads: Payload[]): Promise<Payload[]> {
    return payloads.map((payload) =>
      isPublicSummary(payload)
        ? payload
        : {
            metadata: {
              encoding: Buffer.from(ENCODING),
              'encryption-key-id': Buffer.from(this.keyring.currentKeyId),
            },
            data: this.keyring.seal(PayloadMessage.encode(payload).finish(), PURPOSE),
          },
    );
  }

  async decode(payloads: Payload[]): Promise<Payload[]> {
    return payloads.map((payload) =>
      payload.data && Buffer.from(payload.metadata?.encoding ?? []).toString() === ENCODING
        ? PayloadMessage.decode(this.keyring.open(payload.data, PURPOSE))
        : payload,
    );
  }
}

export function createDataConverter(keyring: Keyring): DataConverter {
  return {
    payloadCodecs: [new EncryptionCodec(keyring)],
    failureConverterPath: fileURLToPath(new URL('failure-converter.cjs', import.meta.url)),
  };
}
