import { setTimeout as sleep } from 'node:timers/promises';

/** Polls until `probe` gives something truthy, and returns that. */
export async function eventually<T>(
  what: string,
  probe: () => T | Promise<T>,
  timeoutMs = 60_000,
): Promise<NonNullable<Exclude<T, false>>> {
  const deadline = Date.now() + timeoutMs;
  do {
    const found = await probe();
    if (found) return found as NonNullable<Exclude<T, false>>;
    await sleep(25);
  } while (Date.now() < deadline);
  throw new Error(`Gave up after ${timeoutMs / 1000} s, waiting for: ${what}`);
}
