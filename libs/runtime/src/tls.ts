import type { Settings } from '@rookery/schemas';
import type { TLSConfig } from '@temporalio/client';
import { readFileSync } from 'node:fs';
import { InputError, messageOf } from './input-error';

export type TemporalSettings = Pick<
  Settings,
  'TEMPORAL_ADDRESS' | 'TEMPORAL_API_KEY' | Extract<keyof Settings, `TEMPORAL_TLS${string}`>
>;

/** For the client's connection and the worker's alike. */
export function temporalConnection(settings: TemporalSettings): {
  address: string;
  tls: TLSConfig | false;
  apiKey?: string;
} {
  const { TEMPORAL_ADDRESS: address, TEMPORAL_API_KEY: apiKey, TEMPORAL_TLS: wanted } = settings;
  const serverNameOverride = settings.TEMPORAL_TLS_SERVER_NAME;
  const serverRootCACertificate = readPem(settings, 'TEMPORAL_TLS_SERVER_CA_CERT_PATH');
  const crt = readPem(settings, 'TEMPORAL_TLS_CLIENT_CERT_PATH');
  const key = readPem(settings, 'TEMPORAL_TLS_CLIENT_KEY_PATH');
  if (!crt !== !key) {
    throw new InputError(
      'Set both TEMPORAL_TLS_CLIENT_CERT_PATH and TEMPORAL_TLS_CLIENT_KEY_PATH, or neither.',
    );
  }
  const implied = Boolean(apiKey ?? serverNameOverride ?? serverRootCACertificate ?? crt);
  if (implied && wanted === false) {
    throw new InputError('TEMPORAL_TLS is false, but an API key or a TLS variable is set.');
  }
  const clientCertPair = crt && key && { crt, key };
  const tls = (wanted ?? implied) && {
    serverNameOverride,
    serverRootCACertificate,
    clientCertPair,
  };
  return { address, apiKey, tls };
}

/** The driver lets the URL override its other options, so the certificate goes into the URL. */
export function databaseUrlOf(
  settings: Pick<Settings, 'DATABASE_URL' | 'DATABASE_CA_CERT_PATH'>,
): string {
  const { DATABASE_URL, DATABASE_CA_CERT_PATH: path } = settings;
  if (!path) return DATABASE_URL;
  readPem(settings, 'DATABASE_CA_CERT_PATH');
  const url = URL.parse(DATABASE_URL);
  if (!url) throw new InputError('DATABASE_URL is not a valid URL. Percent-encode its password.');
  url.searchParams.set('sslmode', 'verify-full');
  url.searchParams.set('sslrootcert', path);
  return url.href;
}

function readPem<Name extends string>(
  settings: Partial<Record<Name, string>>,
  name: Name,
): Buffer | undefined {
  const path = settings[name];
  if (!path) return undefined;
  let pem: Buffer;
  try {
    pem = readFileSync(path);
  } catch (error) {
    // A key that was pasted in place of its path would be in the message.
    throw new InputError(
      `The file at ${name} cannot be read: ${(error as { code?: string }).code ?? messageOf(error)}.`,
    );
  }
  if (!pem.includes('-----BEGIN ')) throw new InputError(`The file at ${name} is not in PEM.`);
  return pem;
}
