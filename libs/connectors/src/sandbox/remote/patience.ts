import { setTimeout as sleep } from 'node:timers/promises';
import { isConnectorError } from '../../errors';
import { isMachineLost } from './machines';

const PATIENCE_MS = 60_000;

/**
 * Repeats a call that is safe to repeat. Temporal's retry would start a whole step again, and one
 * refused call would cost a test run that has been going for minutes.
 */
export async function patiently<T>(call: () => Promise<T>, patienceMs = PATIENCE_MS): Promise<T> {
  let giveUpAt: number | undefined;
  for (let pause = 100; ; pause = Math.min(pause * 2, 5000)) {
    try {
      return await call();
    } catch (error) {
      if (!isConnectorError(error, 'retry', 'uncertain') || isMachineLost(error)) throw error;
      const wait = error.details.retryAfterMs ?? pause;
      giveUpAt ??= Date.now() + patienceMs;
      if (Date.now() + wait > giveUpAt) throw error;
      await sleep(wait);
    }
  }
}
