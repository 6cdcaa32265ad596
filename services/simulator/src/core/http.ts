import type { CallRequest } from './calls';

export function isLoopback(url: string): boolean {
  return ['127.0.0.1', 'localhost', '[::1]'].includes(URL.parse(url)?.hostname ?? '');
}

export function bearerToken({ headers }: CallRequest): string | undefined {
  return /^Bearer (.+)$/i.exec(String(headers.authorization))?.[1];
}

export function parseJsonOrKeep(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Form fields that hold JSON, as Slack's `blocks` and `payload` do, are decoded too. */
export function decodeBody(contentType: unknown, text: string): Record<string, unknown> {
  if (String(contentType).startsWith('application/x-www-form-urlencoded')) {
    const fields = [...new URLSearchParams(text)].map(([name, value]) => [
      name,
      JSON_FIELDS.includes(name) ? parseJsonOrKeep(value) : value,
    ]);
    return Object.fromEntries(fields);
  }
  const json = parseJsonOrKeep(text);
  return isRecord(json) ? json : {};
}

const JSON_FIELDS = ['blocks', 'metadata', 'view', 'payload'];
