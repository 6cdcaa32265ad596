import type { Policy, Settings } from '@rookery/schemas';
import { Keyring } from './keyring';
import { createLogger, type Logger } from './logger';
import { loadPolicy } from './policy-file';
import { createRedactor, type Redact } from './redact';
import { checkPolicyFitsSettings, type Environment, readSettings, secretsIn } from './settings';
import { databaseUrlOf, temporalConnection } from './tls';

/** What every Rookery process starts from. */
export interface Runtime {
  settings: Settings;
  policy: Policy;
  keyring: Keyring;
  redact: Redact;
  logger: Logger;
}

/** The settings, with the certificates that they name checked and applied. */
export function loadSettings(environment: Environment): Settings {
  const settings = readSettings(environment);
  temporalConnection(settings); // Refuses a missing certificate now, and as bad input.
  return { ...settings, DATABASE_URL: databaseUrlOf(settings) };
}

export async function loadRuntime(service: string, environment: Environment): Promise<Runtime> {
  const settings = loadSettings(environment);
  const policy = await loadPolicy(settings.ROOKERY_CONFIG);
  checkPolicyFitsSettings(policy, settings);
  const redact = createRedactor(secretsIn(settings));
  return {
    settings,
    policy,
    redact,
    keyring: new Keyring(settings.ROOKERY_ENCRYPTION_KEYS),
    logger: createLogger({ service, level: settings.LOG_LEVEL, redact }),
  };
}

/** A started process. */
export interface Service {
  /** Finishes the work in hand, then closes every connection. */
  stop(): Promise<void>;
  isReady(): Promise<boolean>;
  /** Called before each scrape. It may return further metrics, as text. */
  scrape(): Promise<string>;
  /** Rejects if the service dies by itself. */
  running?: Promise<void>;
}
