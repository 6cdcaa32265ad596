import type { Release } from './releases';

export type Environment = Readonly<Record<string, string | undefined>>;

export interface SourceContext {
  environment: Environment;
  onProgress: (message: string) => void;
}

/** Somewhere to fetch a release from. Resolves to the executable's bytes. */
export type Source = (release: Release, context: SourceContext) => Promise<Uint8Array>;

/** The URL of `path` under the base URL in a setting. */
export function urlUnder(base: string, path: string, setting: string): URL {
  const url = URL.parse(`${base.replace(/\/+$/, '')}/${path}`);
  // The value is not quoted, because it may hold a password.
  if (!url || !/^https?:$/.test(url.protocol)) throw new Error(`${setting} is not an HTTP(S) URL`);
  return url;
}
