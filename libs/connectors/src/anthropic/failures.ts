import { APIConnectionError, APIConnectionTimeoutError, APIError } from '@anthropic-ai/sdk';
import { ConnectorError, retryAfterMs, unanswered } from '../errors';

const SPEND_CAP_CODE = /spend_limit/;
// A limit that the customer set, and an empty balance, are plain 400s with no code.
const SPEND_CAP_TEXT = /usage limit|spend(?:ing)? limit|credit balance/i;
const PASSING_STATUSES = new Set([408, 409, 429]);

export function brokenStream(): ConnectorError {
  return new ConnectorError('retry', "Anthropic's reply broke off before its end.", {
    code: 'broken_stream',
  });
}

/** A model call changes nothing, so no failure is `uncertain`: a lost one is simply made again. */
export function translate(error: unknown, model: string): ConnectorError {
  if (error instanceof APIConnectionTimeoutError) {
    return new ConnectorError('retry', 'Anthropic went silent.', { code: 'stalled' });
  }
  if (error instanceof APIConnectionError) {
    const { message, details } = unanswered('Anthropic', error);
    return new ConnectorError('retry', message, details);
  }
  return error instanceof APIError ? translateAnswer(error, model) : brokenStream();
}

/** An error event inside a stream has a type, but no status. */
function translateAnswer(error: APIError, model: string): ConnectorError {
  const { status } = error;
  const code = error.errorCode ?? error.type ?? undefined;
  const said = error.apiMessage ?? '';
  const answer = `Anthropic answered ${code ?? 'with an error'} (${status ?? 'in mid-reply'}).`;

  if (status === 413 || (status === 400 && /prompt is too long/i.test(said))) {
    return new ConnectorError('permanent', `The conversation is too long for ${model}.`, {
      status,
      code: 'prompt_too_long',
    });
  }
  const remedy = remedyFor(error, model);
  if (remedy) return new ConnectorError('operator', `${answer} ${remedy}`, { status, code });

  const passing = status === undefined || status >= 500 || PASSING_STATUSES.has(status);
  return new ConnectorError(passing ? 'retry' : 'permanent', `${answer} ${said}`.trim(), {
    status,
    code,
    retryAfterMs: retryAfterMs(error.headers?.get('retry-after')),
  });
}

function remedyFor({ status, errorCode, apiMessage }: APIError, model: string): string | undefined {
  const capped =
    SPEND_CAP_CODE.test(errorCode ?? '') ||
    (status === 400 && SPEND_CAP_TEXT.test(apiMessage ?? ''));
  if (capped) return 'Raise the spend limit, or add credit, in the Anthropic Console.';
  switch (status) {
    case 401:
      return 'Check ANTHROPIC_API_KEY.';
    case 402:
      return 'Check the billing details in the Anthropic Console.';
    case 403:
      return `Use an ANTHROPIC_API_KEY whose workspace may call ${model}.`;
    case 404:
      return `Check the model's name (${model}) and ANTHROPIC_BASE_URL.`;
    default:
      return undefined;
  }
}
