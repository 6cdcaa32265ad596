import { defaultPayloadConverter } from '@temporalio/common';
import { Keyring } from './keyring';
import { EncryptionCodec, publicSummary } from './payload-codec';

const [older, newer] = ['older', 'newer'].map(Keyring.generateEntry);

test('a rotated keyring opens old values, and seals under the new key', () => {
  const rotated = new Keyring([newer, older]);
  expect(rotated.openJson(new Keyring([older]).sealJson({ a: 1 }, 'use'), 'use')).toEqual({ a: 1 });
  expect(() => new Keyring([older]).open(rotated.sealJson(1, 'use'), 'use')).toThrow(
    'Key "newer" is needed',
  );
});

test('a value does not open for another purpose, or with any byte changed', () => {
  const keyring = new Keyring([newer]);
  const sealed = keyring.sealJson('secret', 'use');
  expect(() => keyring.open(sealed, 'other use')).toThrow();
  for (const index of sealed.keys()) {
    expect(() => keyring.open(sealed.with(index, sealed[index] ^ 1), 'use')).toThrow();
  }
});

test('the codec hides payloads under a key id, and leaves only summaries readable', async () => {
  const codec = new EncryptionCodec(new Keyring([newer]));
  const values = [
    { text: 'Rookery: ann@co.test' },
    'ann@co.test',
    publicSummary('add to [R&D](x)'),
  ];
  const encoded = await codec.encode(
    values.map((value) => defaultPayloadConverter.toPayload(value)),
  );

  for (const { data, metadata } of encoded.slice(0, 2)) {
    expect(Buffer.from(data).toString()).not.toContain('ann@');
    expect(String(metadata['encryption-key-id'])).toBe('newer');
  }
  expect(defaultPayloadConverter.fromPayload(encoded[2])).toBe('Rookery: add to \\[R\\&D\\](x)');
  expect(
    (await codec.decode(encoded)).map((payload) => defaultPayloadConverter.fromPayload(payload)),
  ).toEqual(values);
});
