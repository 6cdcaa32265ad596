import { isLoopback } from '../core/http';

export interface Visit {
  status: number;
  body: string;
  /** Where the redirects ended. */
  url: string;
}

const MAX_REDIRECTS = 10;

/** Follows a sign-in as a fresh browser would, and picks `upn` when Entra asks who it is. */
export async function browseSignIn(startUrl: string, upn: string): Promise<Visit> {
  // One jar will do: cookies ignore ports, and every host here is this machine.
  const cookies = new Map<string, string>();
  let url = new URL(startUrl);
  for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
    if (!isLoopback(url.href)) throw new Error(`The sign-in left loopback for ${url.origin}.`);
    if (url.pathname.endsWith('/oauth2/v2.0/authorize')) url.searchParams.set('login_hint', upn);
    const response = await fetch(url, {
      redirect: 'manual',
      headers: { connection: 'close', cookie: [...cookies.values()].join('; ') },
    });
    for (const header of response.headers.getSetCookie()) {
      const cookie = header.replace(/;.*/, '');
      cookies.set(cookie.replace(/=.*/, ''), cookie);
    }
    const body = await response.text();
    const location = response.headers.get('location');
    if (!location) return { status: response.status, body, url: url.href };
    url = new URL(location, url);
  }
  throw new Error(`The sign-in was redirected more than ${MAX_REDIRECTS} times.`);
}
