export type Redact = (text: string) => string;

const TOKEN_SHAPES =
  /\b(?:xox[a-z]|xapp)-[\w-]{8,}|\beyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*|rookery_(?:link|session|token)_[\w-]{43}/g;
// A shorter value would also match ordinary words, and mangle every line.
const SHORTEST_SECRET = 8;

/** Hides the given values, as they are and as JSON spells them, and anything shaped like a token. */
export function createRedactor(secrets: string[]): Redact {
  const spellings = secrets
    .filter((secret) => secret.length >= SHORTEST_SECRET)
    .flatMap((secret) => [secret, JSON.stringify(secret).slice(1, -1)]);
  const known = [...new Set(spellings)];
  return (text) =>
    known
      .reduce((rest, secret) => rest.replaceAll(secret, '[redacted]'), text)
      .replace(TOKEN_SHAPES, '[redacted]');
}

export function holdsAnyOf(secrets: string[]): (text: string) => boolean {
  return (text) =>
    secrets.some((secret) => secret.length >= SHORTEST_SECRET && text.includes(secret));
}
