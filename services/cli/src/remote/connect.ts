import { type Environment, InputError, messageOf } from '@rookery/runtime';
import { isSafeUrl } from '@rookery/schemas';
import { ApiClient, ApiError } from '@rookery/schemas/api';
import { harmless } from './terminal';

export interface RemoteOptions {
  as?: string;
  dataDir?: string;
  json?: boolean;
}

/** Calls the API that ROOKERY_URL names or, without that, the one that runs on this machine. */
export async function withApi(
  options: RemoteOptions,
  use: (api: ApiClient) => Promise<void>,
): Promise<void> {
  const run = (url: string, secret: string): Promise<void> =>
    use(new ApiClient(url, () => ({ authorization: `Bearer ${secret}` }))).catch(
      (error: unknown) => {
        throw explain(error, url);
      },
    );
  const remote = readRemote(process.env, options);
  if (remote) return run(remote.url, remote.token);
  // On demand: a call with a token needs no database driver.
  return (await import('./local-session')).withLocalSession(options, run);
}

function readRemote(
  environment: Environment,
  options: RemoteOptions,
): { url: string; token: string } | undefined {
  const [url, token] = [environment.ROOKERY_URL?.trim(), environment.ROOKERY_TOKEN?.trim()];
  if (url === undefined && token === undefined) return undefined;
  // Even an empty one: a script whose secret is missing must not become the local admin.
  if (!url || !token) throw new InputError('Set both ROOKERY_URL and ROOKERY_TOKEN, or neither.');
  if (!isSafeUrl(url) || /[@?#]/.test(url))
    throw new InputError('ROOKERY_URL must be a plain https:// URL (http:// only on loopback).');
  if (!/^[\w-]+$/.test(token)) throw new InputError('ROOKERY_TOKEN is not an API token.');
  if (options.as) throw new InputError('--as is for a local stack. A token acts as its owner.');
  return { url: url.replace(/\/+$/, ''), token };
}

function explain(error: unknown, url: string): unknown {
  if (error instanceof ApiError) {
    const message = harmless(error.message);
    return error.status === 400 ? new InputError(message) : new Error(message);
  }
  if (error instanceof SyntaxError) return new Error(`What answers at ${url} is not Rookery.`);
  // Fetch says only "fetch failed".
  if (error instanceof TypeError && error.cause)
    return new Error(`Cannot reach Rookery at ${url}: ${messageOf(error.cause)}`);
  return error;
}
