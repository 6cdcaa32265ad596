import { execFile, type ExecFileOptions } from 'node:child_process';
import { join } from 'node:path';

export const distDir = join(import.meta.dirname, '../../dist');
export const cliPath = join(distDir, 'rookery.js');

/** Made up. Recorded histories are sealed with it, so it must not change. */
export const TEST_KEY = `test:${Buffer.alloc(32, 'rookery').toString('base64')}`;

/** Only what is needed to find Temporal's binaries and system tools: no key, and no endpoint. */
export const toolEnvironment = Object.fromEntries(
  [
    'PATH',
    'HOME',
    'XDG_CACHE_HOME',
    'ROOKERY_CACHE_DIR',
    'ROOKERY_TEMPORAL_CLI',
    'NODE_COMPILE_CACHE',
  ].map((name) => [name, process.env[name]]),
);

export function runCli(args: string[], options: ExecFileOptions = {}) {
  return new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) => {
    const settings = { env: toolEnvironment, cwd: distDir, timeout: 200_000, ...options };
    execFile(process.execPath, [cliPath, ...args], settings, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}
