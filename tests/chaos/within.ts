/** Waits for `work`, or else gives undefined. The work itself goes on. */
export async function within<T>(ms: number, work: Promise<T>): Promise<T | undefined> {
  const timeout = Promise.withResolvers<undefined>();
  const timer = setTimeout(timeout.resolve, ms);
  return Promise.race([work, timeout.promise]).finally(() => clearTimeout(timer));
}
