// Plane's own SDK gives a call no deadline, reports a refused connection as a 500, drops the headers
// that say how long to wait, and installs a test runner. So these few calls are made with fetch.
import type { PlaneSettings, TrackerPolicy } from '@rookery/schemas';
import { z } from 'zod';
import { CALL_TIMEOUT_MS, ConnectorError, kindOfStatus, retryAfterMs, unanswered } from '../errors';

const MAX_PAGES = 20;

/** One project's part of Plane's REST API. */
export class PlaneApi {
  readonly #project: string;

  constructor(
    private readonly settings: PlaneSettings,
    { workspace, project }: Pick<TrackerPolicy, 'workspace' | 'project'>,
  ) {
    this.#project = `${settings.PLANE_API_URL}/api/v1/workspaces/${workspace}/projects/${project}`;
  }

  async call<T>(method: string, path: string, answer: z.ZodType<T>, body?: object): Promise<T> {
    let response: Response, text: string;
    try {
      response = await fetch(`${this.#project}/${path}`, {
        method,
        headers: { 'x-api-key': this.settings.PLANE_API_KEY, 'content-type': 'application/json' },
        body: body && JSON.stringify(body),
        // The key would follow a redirect.
        redirect: 'manual',
        signal: AbortSignal.timeout(CALL_TIMEOUT_MS),
      });
      text = await response.text();
    } catch (error) {
      throw unanswered('Plane', error);
    }
    if (!response.ok) throw failureOf(response, text);
    try {
      return answer.parse(JSON.parse(text));
    } catch {
      throw new ConnectorError('uncertain', "The answer is not Plane's. Check PLANE_API_URL.");
    }
  }

  async list<T>(path: string, entry: z.ZodType<T>): Promise<T[]> {
    const page = z.object({
      results: z.array(entry),
      next_page_results: z.boolean(),
      next_cursor: z.string().nullish(),
    });
    const entries: T[] = [];
    for (let query = '', pages = 0; pages < MAX_PAGES; pages++) {
      const { results, next_page_results, next_cursor } = await this.call(
        'GET',
        path + query,
        page,
      );
      entries.push(...results);
      if (!next_page_results || !next_cursor) break;
      query = `?cursor=${encodeURIComponent(next_cursor)}`;
    }
    return entries;
  }
}

function failureOf({ status, headers }: Response, text: string): ConnectorError {
  if (status < 400)
    return new ConnectorError('operator', 'Plane redirects the call. Check PLANE_API_URL.');
  if (status === 401 || status === 403) {
    const message = 'Plane refuses PLANE_API_KEY. Its owner must be a member of the project.';
    return new ConnectorError('operator', message, { status });
  }
  const untilReset = Number(headers.get('x-ratelimit-reset')) - Date.now() / 1000;
  const wait = headers.get('retry-after') ?? (status === 429 ? String(untilReset) : undefined);
  const message = `Plane answered ${status}. ${status < 500 ? text.slice(0, 300) : ''}`.trim();
  return new ConnectorError(kindOfStatus(status), message, {
    status,
    retryAfterMs: retryAfterMs(wait),
  });
}
