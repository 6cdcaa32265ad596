import type { Daytona } from '@daytona/sdk';
import type { DaytonaSettings } from '@rookery/schemas';
import { CALL_TIMEOUT_MS, ConnectorError, kindOfStatus, retryAfterMs, unanswered } from '../errors';

/** Commands can shape an answer, so its size is bounded. This is the most that files may need. */
const MAX_ANSWER_BYTES = 128 * 2 ** 20;

type Sdk = typeof import('@daytona/sdk');
let sdk: Promise<Sdk> | undefined;

/** The SDK is large, so it is loaded on first use. */
export async function createClient(settings: DaytonaSettings): Promise<Daytona> {
  const { Daytona } = await (sdk ??= loadSdk());
  return new Daytona({
    apiKey: settings.DAYTONA_API_KEY,
    apiUrl: settings.DAYTONA_API_URL,
    target: settings.DAYTONA_TARGET,
    requestTimeoutMs: CALL_TIMEOUT_MS,
    // Otherwise it holds a WebSocket open for good.
    useDeprecatedPolling: true,
  });
}

/**
 * Whatever it is given, the SDK reads `.env`, `.env.local` and the environment, where one variable
 * makes it trace the whole process's HTTP calls to a collector. No option stops that, so its reader is emptied.
 */
async function loadSdk(): Promise<Sdk> {
  const loaded = await import('@daytona/sdk');
  const runtime = new URL('utils/Runtime.js', import.meta.resolve('@daytona/sdk'));
  const { DaytonaEnvReader: reader } = (await import(runtime.href)) as {
    DaytonaEnvReader: { prototype: object };
  };
  const nothing = (): undefined => undefined;
  Object.assign(reader, { parseFileVars: () => ({}) });
  Object.assign(reader.prototype, { get: nothing, getFromProcessEnv: nothing });

  const createHttp = loaded.Daytona.createAxiosInstance.bind(loaded.Daytona);
  loaded.Daytona.createAxiosInstance = (timeoutMs) => {
    const http = createHttp(timeoutMs);
    Object.assign(http.defaults, { proxy: false, maxContentLength: MAX_ANSWER_BYTES });
    return http;
  };
  return loaded;
}

export function failureOf(error: unknown): ConnectorError {
  if (error instanceof ConnectorError) return error;
  const { statusCode: status, headers, message } = error as Error & SdkFailure;
  if (!status) return unanswered('Daytona', error);
  if (status === 401)
    return new ConnectorError('operator', 'Daytona refuses DAYTONA_API_KEY.', { status });

  const said = `Daytona answered ${status}. ${status < 500 ? message.slice(0, 300) : ''}`.trim();
  // The organisation's quota is freed as other tasks end.
  if (/limit exceeded/i.test(said) && status !== 429)
    return new ConnectorError('retry', said, { status, retryAfterMs: 30_000 });
  // Each of its rate limits has a header of its own, such as `retry-after-sandbox-create`.
  const wait = Object.entries(headers ?? {}).find(([name]) => /^retry-after/i.test(name))?.[1];
  return new ConnectorError(kindOfStatus(status), said, {
    status,
    retryAfterMs: retryAfterMs(wait),
  });
}

interface SdkFailure {
  statusCode?: number;
  headers?: Record<string, string>;
}
