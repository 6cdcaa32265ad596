import { Agent, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Webhook } from './recorder';

export interface Sent {
  sentAt: number;
  ackMs: number;
}

// Shorter than the servers' own, so that no request meets a connection that is closing.
const agent = new Agent({ keepAlive: true, timeout: 30_000 });

/** Not `fetch`, which costs the two cores more than the floor program does. */
export function send(origin: string, { path, headers, body }: Webhook): Promise<Sent> {
  const sentAt = performance.now();
  return new Promise((resolve, reject) => {
    const outgoing = request(origin + path, { method: 'POST', headers, agent }, (response) => {
      const ackMs = performance.now() - sentAt;
      response.resume();
      if (response.statusCode === 200) resolve({ sentAt, ackMs });
      else reject(new Error(`${origin}${path} answered ${response.statusCode}.`));
    });
    outgoing.on('error', reject).end(body);
  });
}

/** On a timetable, so that a slow answer does not put off the next request. */
export async function sendAtPace(origin: string, webhooks: Webhook[], perSecond: number) {
  const start = performance.now();
  const sending: Promise<Sent>[] = [];
  for (const [index, webhook] of webhooks.entries()) {
    const early = start + (1000 * index) / perSecond - performance.now();
    if (early > 0) await sleep(early);
    const sent = send(origin, webhook);
    sent.catch(() => undefined); // Reported below.
    sending.push(sent);
  }
  return Promise.all(sending);
}

/** As fast as `senders` can, each waiting for its answer. */
export async function inParallel<T>(items: T[], senders: number, use: (item: T) => unknown) {
  const queue = items.values();
  await Promise.all(
    Array.from({ length: senders }, async () => {
      for (const item of queue) await use(item);
    }),
  );
}

export async function secondsFor(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}
