import { z } from 'zod';

export const required = z.string({ error: 'is not set' }).trim().min(1, 'is empty');
export const lowerRequired = required.toLowerCase();
export const list = required.transform((value) => value.split(/[\s,]+/).filter(Boolean));
export const port = z.coerce.number('must be a port number').int().min(1).max(65535);

export function isLoopbackHost(hostname: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

/** One bare address, with nothing in it that a mail header or an SMTP command gives a meaning to. */
export function isMailAddress(value: string): boolean {
  return value.length <= 254 && /^[^\s\p{C}@<>()[\]\\,;:"]+@[\p{L}\d.-]+$/u.test(value);
}

export function isSafeUrl(value: string): boolean {
  const url = URL.parse(value);
  const loopback = isLoopbackHost(url?.hostname ?? '');
  return url?.protocol === 'https:' || (url?.protocol === 'http:' && loopback);
}

/** Credentials travel to these addresses, so plain HTTP is for loopback only. */
export const safeUrl = required.refine(
  isSafeUrl,
  'must be an https:// URL (http:// only on loopback)',
);
export const baseUrl = safeUrl.transform((value) => value.replace(/\/$/, ''));

/**
 * No way of writing a line break suits every reader of a `.env`, so a key may come with none.
 * A whole body starts with M. Under systemd, an unquoted `\n` leaves an n before it.
 */
export const privateKeyPem = required.transform((value, context) => {
  if (!value.includes('-----BEGIN')) return value;
  const [, label, body] =
    /-----BEGIN ([A-Z ]+)-----\s*(M[\s\w+/=]+)-----END \1-----/.exec(
      value.replace(/\\[nr]/g, ''),
    ) ?? [];
  const lines = body?.replace(/\s/g, '').match(/.{1,64}/g);
  if (lines) return [`-----BEGIN ${label}-----`, ...lines, `-----END ${label}-----`].join('\n');
  const message = "is cut short or garbled. Put it on one line, as `tr -d '\\n' < KEY.pem` does";
  context.addIssue({ code: 'custom', message });
  return z.NEVER;
});
