import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { root, toolPath } from './checkout.mjs';
import { Failure } from './report.mjs';
import { forwardSignals } from './signals.mjs';

/**
 * @typedef {object} RunOptions
 * @property {string} [cwd] Default: the checkout.
 * @property {NodeJS.ProcessEnv} [env] Added to our own.
 */

/**
 * Runs what the user asked for. It gets our streams, and its exit status becomes ours.
 * @param {string} command
 * @param {string[]} args
 * @param {RunOptions} [options]
 */
export async function run(command, args, options) {
  const { status } = await runToEnd(command, args, 'inherit', options);
  if (status !== 0) throw new Failure(status);
}

/**
 * Runs a step that others depend on, or follow. Its output is progress, so it goes to standard
 * error. If it was interrupted, nothing more is started, however well it took the signal.
 * @param {string} command
 * @param {string[]} args
 * @param {RunOptions} [options]
 */
export async function prepare(command, args, options) {
  const { status, interruptedBy } = await runToEnd(command, args, ['ignore', 2, 2], options);
  if (interruptedBy) throw new Failure(statusOf(interruptedBy));
  if (status !== 0) throw new Failure(status);
}

/**
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').StdioOptions} stdio
 * @param {RunOptions} [options]
 */
async function runToEnd(command, args, stdio, { cwd = root, env } = {}) {
  // Forwarding comes first, so that no signal can end us and leave the child behind.
  const stopForwarding = forwardSignals((signal) => child.kill(signal));
  const child = spawn(command, args, {
    cwd,
    stdio,
    env: { ...process.env, PATH: toolPath, ...env },
  });
  const [code, signal] = await once(child, 'exit').catch((error) => {
    stopForwarding();
    throw new Failure(1, `Cannot run ${command}: ${error.message}`);
  });
  return { status: code ?? statusOf(signal), interruptedBy: stopForwarding() };
}

/** @param {NodeJS.Signals} signal */
const statusOf = (signal) => 128 + constants.signals[signal];
