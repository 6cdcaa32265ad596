import type { Connection } from '@rookery/connectors/connections';
import type { Environment } from '@rookery/runtime';
import { existsSync } from 'node:fs';
import { styleText } from 'node:util';
import { examine } from '../doctor/examine';
import { readEnvFile } from '../env-file';
import { chooseDataDir, findRunning } from '../stack/connection';

interface DoctorOptions {
  env?: string;
  config?: string;
  dataDir?: string;
  json?: boolean;
}

const MARKS = { up: ['green', 'ok'], down: ['red', 'FAIL'], off: ['dim', 'off'] } as const;

export async function doctor(options: DoctorOptions): Promise<void> {
  const { source, environment } = await chooseSettings(options);
  const config = options.config ? { ROOKERY_CONFIG: options.config } : {};
  const checks = await examine({ PATH: process.env.PATH, ...environment, ...config });
  const failed = checks.filter(({ state }) => state === 'down').length;

  const report = options.json
    ? JSON.stringify({ ok: failed === 0, source, checks }, null, 2)
    : [
        `Settings from ${source}.\n`,
        ...checks.map(describe),
        failed === 0 ? '\nNothing failed.' : `\n${failed} failed.`,
      ].join('\n');
  // A service that never answered may still hold a connection open.
  process.stdout.write(`${report}\n`, () => process.exit(failed === 0 ? 0 : 1));
}

/** Never a mixture, so that the verdict is about settings that some Rookery would really have. */
async function chooseSettings(
  options: DoctorOptions,
): Promise<{ source: string; environment: Environment }> {
  const running = options.env ? undefined : await findRunning(chooseDataDir(options.dataDir));
  if (running && running !== process.env)
    return {
      source: 'the local stack, which simulates each service that .env lacks',
      environment: running,
    };
  const file = options.env ?? (!running && existsSync('.env') ? '.env' : undefined);
  if (file) return { source: file, environment: await readEnvFile(file) };
  return { source: 'the environment', environment: process.env };
}

function describe({ name, state, detail }: Connection): string {
  const [colour, word] = MARKS[state];
  const mark = styleText(colour, word.padEnd(6), { stream: process.stdout });
  return mark + name.padEnd(18) + detail.replaceAll('\n', `\n${' '.repeat(24)}`);
}
