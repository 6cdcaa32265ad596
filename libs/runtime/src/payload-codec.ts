import type { DataConverter, Payload, PayloadCodec } from '@temporalio/common';
import proto from '@temporalio/proto';
import { fileURLToPath } from 'node:url';
import type { Keyring } from './keyring';

const { Payload: PayloadMessage } = proto.temporal.api.common.v1;
const ENCODING = 'binary/encrypted';
const PURPOSE = 'temporal-payload';

/** Encrypts everything that Temporal stores as a payload. */
export class EncryptionCodec implements PayloadCodec {
  constructor(private readonly keyring: Keyring) {}

  async encode(payloads: Payload[]): Promise<Payload[]> {
    return payloads.map((payload) => ({
      metadata: {
        encoding: Buffer.from(ENCODING),
        'encryption-key-id': Buffer.from(this.keyring.currentKeyId),
      },
      data: this.keyring.seal(PayloadMessage.encode(payload).finish(), PURPOSE),
    }));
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
