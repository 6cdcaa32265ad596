/** Defers parsing weights, so that importing the rules costs nothing to code that never classifies. */
export function lazy<T>(create: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= create());
}
