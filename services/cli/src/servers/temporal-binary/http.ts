export interface GetOptions {
  /** How long the server may stay silent. A slow download that keeps moving is never cut off. */
  patienceMs: number;
  accept?: string;
  onProgress?: (message: string) => void;
}

export interface Fetched {
  body: Buffer;
  /** Where the redirects ended. */
  url: string;
}

/** One GET. A user and password in the URL are sent as Basic credentials, and appear in no error. */
export async function get(url: URL, options: GetOptions): Promise<Fetched> {
  const { patienceMs, accept = '*/*', onProgress } = options;
  const headers = new Headers({ accept });
  if (url.username || url.password) {
    const credentials = decodeURIComponent(`${url.username}:${url.password}`);
    headers.set('authorization', `Basic ${Buffer.from(credentials).toString('base64')}`);
  }

  const abort = new AbortController();
  const silence = setTimeout(() => abort.abort(), patienceMs);
  try {
    const target = url.origin + url.pathname + url.search;
    const response = await fetch(target, { headers, signal: abort.signal });
    if (!response.ok || !response.body) throw new Error(`HTTP ${response.status}`);

    const advance = reportQuarters(Number(response.headers.get('content-length')), onProgress);
    const chunks: Uint8Array[] = [];
    for await (const chunk of response.body) {
      silence.refresh();
      chunks.push(chunk);
      advance(chunk.length);
    }
    return { body: Buffer.concat(chunks), url: response.url };
  } catch (cause) {
    const reason = abort.signal.aborted ? `silent for ${patienceMs / 1000} s` : rootMessage(cause);
    throw new Error(`${url.origin}${url.pathname}: ${reason}`, { cause });
  } finally {
    clearTimeout(silence);
    abort.abort(); // Frees the connection if a body was left unread.
  }
}

function reportQuarters(total: number, report?: (message: string) => void) {
  let received = 0;
  let reported = 0;
  return (bytes: number): void => {
    received += bytes;
    const quarters = total > 0 ? Math.min(4, Math.floor((4 * received) / total)) : 0;
    if (quarters > reported) report?.(`  ${quarters * 25}% of ${Math.ceil(total / 1e6)} MB`);
    reported = quarters;
  };
}

/** `fetch` says only "fetch failed", and keeps the reason in `cause`. */
function rootMessage(error: unknown): string {
  const { cause, message, code } = error as NodeJS.ErrnoException;
  return cause ? rootMessage(cause) : message || (code ?? 'the request failed');
}
