import type { Actor } from 'rookery/journey';

/** What ought to be true. Actions keep it up to date, and states hold the app to it. */
export interface Office {
  holder: string | null;
}

export type Colleague = Actor<Office, { lastStatus?: number }>;

/** Calls the app as this colleague, and returns who it says has the room. */
export async function call(
  { name, baseUrl, own }: Colleague,
  method: string,
  path: string,
): Promise<string | null> {
  const response = await fetch(`${baseUrl}${path}?as=${encodeURIComponent(name)}`, { method });
  own.lastStatus = response.status;
  return ((await response.json()) as Office).holder;
}
