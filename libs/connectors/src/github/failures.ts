import { RequestError } from '@octokit/request-error';
import { z } from 'zod';
import { ConnectorError, kindOfStatus, retryAfterMs, unanswered } from '../errors';

/** What GitHub asks for when it limits a caller and names no delay. */
const DEFAULT_WAIT_MS = 60_000;

const refusal = z.object({
  message: z.string(),
  errors: z
    .array(z.object({ code: z.string(), field: z.string(), message: z.string() }).partial())
    .catch([]),
});

/** GitHub tells these 422s apart by their text alone. */
const CODES = Object.entries({
  'pull-exists': /A pull request already exists/i,
  'no-commits': /No commits between/i,
  'no-drafts': /draft.* not supported/i,
});

export function translate(error: unknown, needs: string): ConnectorError {
  if (!(error instanceof RequestError) || !error.response) return unanswered('GitHub', error);
  const { status, headers, data } = error.response;
  const said = describe(data);
  const answered = `GitHub answered ${status}. ${said}`.trim();

  const waitMs = status === 403 || status === 429 ? rateLimitMs(status, headers, said) : undefined;
  if (waitMs) {
    const details = { status, code: 'rate-limited', retryAfterMs: waitMs };
    return new ConnectorError('retry', answered, details);
  }
  const remedy = {
    401: 'Check GITHUB_TOKEN, or GITHUB_APP_ID and GITHUB_APP_PRIVATE_KEY.',
    403: `Rookery needs ${needs}.`,
    404: 'It does not exist, or Rookery has no access to it.',
  }[status];
  const code = CODES.find(([, pattern]) => pattern.test(said))?.[0];
  const message = remedy ? `${answered} ${remedy}` : answered;
  return new ConnectorError(kindOfStatus(status), message, { status, code });
}

export function hasCode(error: unknown, code: string): boolean {
  return error instanceof ConnectorError && error.details.code === code;
}

export function hasStatus(error: unknown, status: number): error is ConnectorError {
  return error instanceof ConnectorError && error.details.status === status;
}

function rateLimitMs(
  status: number,
  headers: Record<string, string | number | undefined>,
  said: string,
): number | undefined {
  const asked = retryAfterMs(String(headers['retry-after']));
  if (asked) return asked;
  if (headers['x-ratelimit-remaining'] === '0') {
    const untilReset = Number(headers['x-ratelimit-reset']) * 1000 - Date.now();
    return untilReset > 0 ? untilReset : DEFAULT_WAIT_MS;
  }
  return status === 429 || /rate limit/i.test(said) ? DEFAULT_WAIT_MS : undefined;
}

function describe(body: unknown): string {
  const { data } = refusal.safeParse(body);
  if (!data) return '';
  const problems = data.errors.map(({ message, field, code }) => message ?? `${field} is ${code}`);
  return `${[data.message, ...problems].join(': ').slice(0, 500).replace(/\.$/, '')}.`;
}
