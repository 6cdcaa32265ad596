import { databaseUrlOf, temporalConnection } from './tls';

const TEMPORAL_ADDRESS = '127.0.0.1:7233';

test('TLS is off unless it is asked for, or an API key would travel', () => {
  expect(temporalConnection({ TEMPORAL_ADDRESS }).tls).toBe(false);
  expect(temporalConnection({ TEMPORAL_ADDRESS, TEMPORAL_TLS: true }).tls).toEqual({});
  expect(temporalConnection({ TEMPORAL_ADDRESS, TEMPORAL_API_KEY: 'made-up' }).tls).toEqual({});
});

test.each([
  [{ TEMPORAL_TLS: false, TEMPORAL_API_KEY: 'made-up' }, 'TEMPORAL_TLS is false'],
  [
    { TEMPORAL_TLS_CLIENT_KEY_PATH: 'pasted-secret' },
    /^The file at TEMPORAL_TLS_CLIENT_KEY_PATH cannot be read: ENOENT\.$/,
  ],
  [{ TEMPORAL_TLS_CLIENT_CERT_PATH: 'LICENSE' }, 'is not in PEM'],
])('%j is refused', (settings, cause) => {
  expect(() => temporalConnection({ TEMPORAL_ADDRESS, ...settings })).toThrow(cause);
});

test("a database's authority overrides a weaker mode in the URL", () => {
  // This file passes for a certificate: -----BEGIN CERTIFICATE-----
  const DATABASE_CA_CERT_PATH = import.meta.filename;
  const url = databaseUrlOf({
    DATABASE_URL: 'postgres://db/x?sslmode=disable',
    DATABASE_CA_CERT_PATH,
  });
  expect(Object.fromEntries(new URL(url).searchParams)).toEqual({
    sslmode: 'verify-full',
    sslrootcert: DATABASE_CA_CERT_PATH,
  });
});
