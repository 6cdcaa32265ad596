const HERE = 'https://rookery.invalid';
/** It travels in a cookie, which holds 4 kB. */
const LONGEST = 2000;

/** `next` if a browser would read it as a path on this site, and otherwise the front page. */
export function localPath(next: string | null): string {
  const url = next?.startsWith('/') ? URL.parse(next, HERE) : null;
  if (url?.origin !== HERE) return '/';
  const path = url.pathname + url.search + url.hash;
  // "/.//elsewhere" has lost its dot by now, and would name a host.
  return path.startsWith('//') || path.length > LONGEST ? '/' : path;
}
