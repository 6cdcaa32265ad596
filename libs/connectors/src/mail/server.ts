import { isLoopbackHost } from '@rookery/schemas';

export interface SmtpServer {
  options: { host: string; port: number; secure: boolean; requireTLS: boolean; ignoreTLS: boolean };
  login?: { user: string; pass: string };
}

/** Read here, because nodemailer would let the URL's query switch TLS off. */
export function readSmtpUrl(smtpUrl: string): SmtpServer {
  const { protocol, hostname, port, username, password } = new URL(smtpUrl);
  const secure = protocol === 'smtps:';
  const local = isLoopbackHost(hostname);
  return {
    options: {
      host: hostname.replace(/^\[|\]$/g, ''),
      port: Number(port) || (secure ? 465 : 587),
      secure,
      requireTLS: !secure && !local,
      // A relay on this machine seldom has a certificate for its loopback name.
      ignoreTLS: !secure && local,
    },
    login: username
      ? { user: decodeURIComponent(username), pass: decodeURIComponent(password) }
      : undefined,
  };
}
