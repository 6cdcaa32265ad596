import { CSRF_HEADER } from '@rookery/schemas/api';
import type { System } from './system';

/** A browser without the browser: it keeps cookies, and follows no redirect unless told to. */
export class Visitor {
  readonly cookies = new Map<string, string>();
  csrfToken = '';

  constructor(private readonly baseUrl: string) {}

  static async signedIn({ stack }: System, { email }: { email: string }) {
    const visitor = new Visitor(stack.apiUrl);
    await visitor.fetch(await stack.signInLink(email));
    visitor.csrfToken = (await visitor.me()).csrfToken;
    return visitor;
  }

  get cookie() {
    return [...this.cookies].map(([name, value]) => `${name}=${value}`).join('; ');
  }

  async fetch(path: string | URL, init: RequestInit = {}) {
    const response = await fetch(new URL(path, this.baseUrl), {
      ...init,
      redirect: 'manual',
      headers: { cookie: this.cookie, ...init.headers },
    });
    for (const header of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(header)!;
      if (value) this.cookies.set(name!, value);
      else this.cookies.delete(name!);
    }
    return response;
  }

  /** As the console would send it. */
  send(method: string, path: string, body?: object, headers = {}) {
    return this.fetch(path, {
      method,
      body: body && JSON.stringify(body),
      headers: {
        origin: this.baseUrl,
        [CSRF_HEADER]: this.csrfToken,
        ...(body && { 'content-type': 'application/json' }),
        ...headers,
      },
    });
  }

  async me() {
    return (await this.fetch('/api/v1/me')).json();
  }

  /** Goes to the provider as `account`, and returns the callback's address without visiting it. */
  async authorize(account: string, next = '/') {
    const begun = await this.fetch(`/auth/login?next=${encodeURIComponent(next)}`);
    const url = new URL(begun.headers.get('location')!);
    url.searchParams.set('login_hint', account);
    return new URL((await fetch(url, { redirect: 'manual' })).headers.get('location')!);
  }

  async redirectOf(path: string | URL) {
    return (await this.fetch(path)).headers.get('location');
  }
}
