import { createHash } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { setTimeout as sleep } from 'node:timers/promises';
import { root } from './checkout.mjs';
import { say } from './report.mjs';

/**
 * Does `work` unless it is done already, and never while another launcher works on this checkout.
 * @param {() => boolean} isDone
 * @param {() => Promise<void>} work
 */
export async function unlessDone(isDone, work) {
  if (isDone()) return;
  const lock = await waitForTurn();
  try {
    if (!isDone()) await work();
  } finally {
    lock.close();
  }
}

/**
 * The lock is a UDP port on loopback, derived from the checkout's path. Unlike a file, it needs no
 * folder that an install would delete, and the kernel frees it when its holder dies.
 */
async function waitForTurn() {
  const port = 10_000 + (createHash('sha256').update(root).digest().readUInt32BE() % 9_000);
  for (let attempt = 0; ; attempt++) {
    const socket = createSocket('udp4');
    /** @type {NodeJS.ErrnoException | undefined} */
    const error = await new Promise((resolve) =>
      socket.once('error', resolve).bind(port, '127.0.0.1', () => resolve(undefined)),
    );
    // Where sockets are forbidden altogether, working without the lock is better than not at all.
    if (error?.code !== 'EADDRINUSE') return socket;
    socket.close();
    if (attempt === 0) say(`Waiting for another install or build (it holds UDP port ${port})`);
    await sleep(200);
  }
}
