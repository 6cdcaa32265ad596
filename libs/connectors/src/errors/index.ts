/**
 * What a caller should do about a failed call.
 *
 * - `retry`: it had no effect and may work later.
 * - `uncertain`: it may have taken effect. Read back before repeating a write.
 * - `operator`: someone must fix a credential, a permission or a setting first.
 * - `permanent`: it will never work.
 */
export type FailureKind = 'retry' | 'uncertain' | 'operator' | 'permanent';

export interface FailureDetails {
  /** The service's own error code. */
  code?: string;
  status?: number;
  retryAfterMs?: number;
}

/** Every connector throws only this. Its message is fit to show to an admin. */
export class ConnectorError extends Error {
  override readonly name = 'ConnectorError';

  constructor(
    readonly kind: FailureKind,
    message: string,
    readonly details: FailureDetails = {},
  ) {
    super(message);
  }
}

export const CALL_TIMEOUT_MS = 10_000;

const NEVER_SENT = new Set(['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'UND_ERR_CONNECT_TIMEOUT']);

/** For a call that got no answer. Only a connection that never opened proves that nothing happened. */
export function unanswered(service: string, error: unknown): ConnectorError {
  let code = 'no answer';
  for (let cause = error, depth = 0; isRecord(cause) && depth < 5; cause = cause.cause, depth++) {
    if (typeof cause.code === 'string') code = cause.code;
  }
  const kind = NEVER_SENT.has(code) ? 'retry' : 'uncertain';
  return new ConnectorError(kind, `${service} could not be reached (${code}).`, { code });
}

/** The reading of an HTTP status that holds unless a service says otherwise. */
export function kindOfStatus(status: number): FailureKind {
  if (status === 429 || status === 412) return 'retry';
  if (status === 408 || status >= 500) return 'uncertain';
  return status === 401 || status === 403 ? 'operator' : 'permanent';
}

export function retryAfterMs(header: string | null | undefined): number | undefined {
  const seconds = Number(header);
  return seconds > 0 ? seconds * 1000 : undefined;
}

export function isConnectorError(error: unknown, ...kinds: FailureKind[]): error is ConnectorError {
  return error instanceof ConnectorError && kinds.includes(error.kind);
}

/** Turns "not found" into an answer. */
export function undefinedIfMissing(error: unknown): undefined {
  if (error instanceof ConnectorError && error.details.status === 404) return undefined;
  throw error;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

/** For a read that Rookery can do without: a lasting refusal gives `fallback`, an outage still throws. */
export function ifRefused<T>(fallback: T): (error: unknown) => T {
  return (error) => {
    if (isConnectorError(error, 'operator', 'permanent')) return fallback;
    throw error;
  };
}
