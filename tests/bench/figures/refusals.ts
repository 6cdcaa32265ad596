import { zipSync } from 'fflate';
import { createHmac } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { withStack } from '../harness';
import { inScratchFolder, timeCommand } from '../rig/command';
import { secondsFor } from '../rig/load';
import { rounded } from './comparison';

const HEAP_CAP_MB = 192;
const MIB = 2 ** 20;

export interface Refusal {
  input: string;
  /** With the status that stands for bad input: not taken, and not a crash. */
  refused: boolean;
  seconds: number;
}

const nested = (open: string, depth: number, close = '') =>
  open.repeat(depth) + close.repeat(depth);
const aliases = Array.from(
  { length: 30 },
  (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`,
);
const zipOf = (day: Uint8Array) =>
  zipSync({
    'channels.json': Buffer.from('[{"id":"C1","name":"general"}]'),
    'users.json': Buffer.from('[]'),
    'general/2026-01-01.json': day,
  });

const SETTINGS = {
  'Settings of 100 MiB': () => Buffer.alloc(100 * MIB, '#'),
  'Settings nested 500,000 deep': () => `admins: ${nested('[', 500_000, ']')}`,
  'Settings nested 500,000 deep, in blocks': () => nested('- ', 500_000),
  'Settings whose aliases multiply': () => ['a0: &a0 [x]', ...aliases].join('\n'),
};
const EXPORTS = {
  'A zip that expands to 400 MiB': () => zipOf(Buffer.alloc(400 * MIB, ' ')),
  'An export with a line of 100 MiB': () => `{"text":"${'a'.repeat(100 * MIB)}"}`,
  'An export nested 500,000 deep': () => `{"messages":${nested('[', 500_000, ']')}}`,
};
const BODIES = {
  'A signed body of 2 MiB': () => JSON.stringify({ type: 'a'.repeat(2 * MIB) }),
  'A signed body nested 500,000 deep': () => nested('[', 500_000, ']'),
};

/** Each process runs with its heap capped, so one that read such an input whole would crash. */
export async function measureRefusals(): Promise<Refusal[]> {
  return [
    ...(await refuseFiles(SETTINGS, ['dev', '--config', 'input'])),
    ...(await refuseFiles(EXPORTS, ['analyze', 'input'])),
    ...(await refuseBodies()),
  ];
}

function refuseFiles(inputs: Record<string, () => string | Uint8Array>, args: string[]) {
  return inScratchFolder(async (folder) => {
    const refusals: Refusal[] = [];
    for (const [input, make] of Object.entries(inputs)) {
      await writeFile(join(folder, 'input'), make());
      const { status, seconds } = await timeCommand(folder, args, HEAP_CAP_MB);
      refusals.push({ input, refused: status === 2, seconds });
    }
    return refusals;
  });
}

function refuseBodies() {
  const ownSettings = { NODE_OPTIONS: `--max-old-space-size=${HEAP_CAP_MB}` };
  return withStack({ ownSettings }, async ({ apiUrl, environment }) => {
    const refusals: Refusal[] = [];
    for (const [input, make] of Object.entries(BODIES)) {
      const [body, time] = [make(), Math.floor(Date.now() / 1000)];
      const hmac = createHmac('sha256', environment.SLACK_SIGNING_SECRET!);
      const headers = {
        'x-slack-request-timestamp': String(time),
        'x-slack-signature': `v0=${hmac.update(`v0:${time}:${body}`).digest('hex')}`,
      };
      let status = 0;
      const seconds = await secondsFor(async () => {
        ({ status } = await fetch(`${apiUrl}/api/slack/events`, { method: 'POST', headers, body }));
      });
      refusals.push({ input, refused: [400, 413].includes(status), seconds: rounded(seconds) });
    }
    return refusals;
  });
}
