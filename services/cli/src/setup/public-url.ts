import { InputError } from '@rookery/runtime';

/** The vendors call it from outside, and only over TLS. */
export function publicUrl(text: string | undefined): string {
  if (!text) throw new InputError("Give the API's public address: --url, or ROOKERY_PUBLIC_URL.");
  const url = URL.parse(text);
  if (url?.protocol !== 'https:' || url.username || url.password || /[?#]/.test(text)) {
    throw new InputError('The public address must be an https:// URL, with no password or query.');
  }
  return url.href.replace(/\/+$/, '');
}
