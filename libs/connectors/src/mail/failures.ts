import { ConnectorError, type FailureKind } from '../errors';

interface SmtpError {
  message?: string;
  code?: string;
  command?: string;
  response?: string;
  responseCode?: number;
}

/** The server's own words are left out: they often repeat the recipient's address. */
export function translate(error: unknown, bodySent: boolean): ConnectorError {
  const { message = '', code = 'no answer', command, response = '' } = error as SmtpError;
  const status = (error as SmtpError).responseCode;
  const failure = (kind: FailureKind, text: string): ConnectorError =>
    new ConnectorError(kind, `The mail server ${text}`, { code, status });

  if (status && status >= 400 && status < 500) return failure('retry', `is not ready (${status}).`);
  if (bodySent) {
    return status && status >= 500
      ? failure('permanent', `refused the message (${status}).`)
      : failure('uncertain', `did not confirm the message (${code}).`);
  }
  if (/certificate|\bSSL\b/i.test(message) || (code === 'ETLS' && status)) {
    return failure('operator', 'offers no TLS that can be trusted. Check SMTP_URL.');
  }
  if (code === 'EAUTH' || status === 530) {
    return failure('operator', 'refused the sign-in. Check the user and password in SMTP_URL.');
  }
  if (!status) return failure('retry', `could not be reached (${code}).`);
  // 5.7.x is the server's policy, such as a refusal to relay, and no fault of the address.
  if (command === 'RCPT TO' && !/^\d{3}[ -]5\.7\./.test(response)) {
    return failure('permanent', `refused the recipient (${status}).`);
  }
  return failure('operator', `refused to send (${status}). Check SMTP_URL and MAIL_FROM.`);
}
