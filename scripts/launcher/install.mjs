import { existsSync, readFileSync } from 'node:fs';
import { inCheckout, machinePath, tool } from './checkout.mjs';
import { prepare } from './child.mjs';
import { Failure, say } from './report.mjs';
import { unlessDone } from './turns.mjs';

/** @typedef {Record<string, { version?: string, optional?: boolean }>} Packages */

// npm writes this last, so an install that was cut short has none.
const installRecord = 'node_modules/.package-lock.json';

export function ensureInstalled() {
  return unlessDone(() => hasWholeInstall() && matchesLockFile(), install);
}

async function install() {
  // Updating in place is quicker, and takes nothing from under a stack that is running.
  const action = hasWholeInstall() ? ['install', '--no-save'] : ['ci'];
  say(`Installing dependencies (npm ${action.join(' ')}). The first time takes about a minute.`);
  // The log level is set because `npm run -s` would pass its silence down, errors included.
  const flags = ['--include=dev', '--include=optional', '--no-audit', '--loglevel=error'];
  // The `prepare` script builds only when npm is packing, which sets this. An install must not inherit it.
  const env = { PATH: machinePath, npm_package_resolved: undefined };
  await prepare('npm', [...action, ...flags], { env });

  if (!existsSync(tool('node'))) {
    throw new Failure(
      1,
      'The package "node" did not run its install script. If npm is set to ignore scripts, run: npm ci --include=dev --ignore-scripts=false',
    );
  }
}

function hasWholeInstall() {
  return existsSync(inCheckout(installRecord)) && existsSync(tool('node'));
}

/** Judges by what is installed, not by who installed it, so `npm install x` causes no reinstall. */
function matchesLockFile() {
  const installed = packagesIn(installRecord);
  return Object.entries(packagesIn('package-lock.json')).every(([path, wanted]) => {
    if (path === '') return true;
    const actual = installed[path];
    return actual ? actual.version === wanted.version : wanted.optional;
  });
}

/**
 * @param {string} lockFile
 * @returns {Packages}
 */
function packagesIn(lockFile) {
  try {
    return JSON.parse(readFileSync(inCheckout(lockFile), 'utf8')).packages;
  } catch (error) {
    throw new Failure(1, `Cannot read ${lockFile}: ${/** @type {Error} */ (error).message}`);
  }
}
