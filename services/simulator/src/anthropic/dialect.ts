import type { Dialect } from '../core/gateway';

const TYPES: Record<number, string> = {
  400: 'invalid_request_error',
  401: 'authentication_error',
  402: 'billing_error',
  403: 'permission_error',
  404: 'not_found_error',
  409: 'conflict_error',
  413: 'request_too_large',
  429: 'rate_limit_error',
  504: 'timeout_error',
  529: 'overloaded_error',
};

/** The API tells these apart by their text alone. A fault asks for one by its `code`. */
const UNCODED: Record<string, string> = {
  prompt_too_long: 'prompt is too long',
  usage_limit: 'The usage limits that were set for this workspace have been reached.',
};

const typeOf = (status: number): string => TYPES[status] ?? 'api_error';

export const dialect: Dialect = {
  codeFor: typeOf,
  statusOfCodes: 400,
  format({ status, code, message }) {
    const type = typeOf(status);
    const details = code === type || UNCODED[code] ? undefined : { error_code: code };
    const error = { type, message: UNCODED[code] ?? message, details };
    return { type: 'error', error, request_id: 'req_simulated' };
  },
};
