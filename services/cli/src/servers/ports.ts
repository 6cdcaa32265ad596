import { randomInt } from 'node:crypto';
import { createServer } from 'node:net';
import { claim } from './claim';

// Below the range from which the kernel serves outgoing connections and `listen(0)`.
const pool = { from: 20_000, below: 32_768 };
const maxAttempts = 200;

/** Whether a server could listen on this port of 127.0.0.1 now. */
export function isPortFree(port: number): Promise<boolean> {
  const server = createServer((socket) => socket.destroy());
  return new Promise((resolve) => {
    server.once('error', () => resolve(false));
    server.listen({ host: '127.0.0.1', port, exclusive: true }, () =>
      server.close(() => resolve(true)),
    );
  });
}

export async function requireFreePort(port: number, purpose: string): Promise<void> {
  if (await isPortFree(port)) return;
  throw new Error(
    `${purpose} cannot listen on 127.0.0.1:${port}. Stop what uses that port, or choose another.`,
  );
}

/**
 * The preferred port if it is free, else another. While this process lives, no other call in any
 * process chooses the same port, so it is safe to bind it later or to restart a server on it.
 */
export async function freePort(preferred?: number): Promise<number> {
  if (preferred) {
    // A port from the pool was handed to us by a process that may still hold its claim.
    const handedOver = preferred >= pool.from && preferred < pool.below;
    if (await (handedOver ? isPortFree(preferred) : reserve(preferred))) return preferred;
  }
  for (let attempt = 0; attempt < maxAttempts; attempt++) {
    const port = randomInt(pool.from, pool.below);
    if (await reserve(port)) return port;
  }
  throw new Error(`Found no free port on 127.0.0.1 from ${pool.from} to ${pool.below - 1}.`);
}

async function reserve(port: number): Promise<boolean> {
  const claimed = await claim(port);
  if (!claimed) return false;
  if (await isPortFree(port)) return true;
  await claimed.release();
  return false;
}
