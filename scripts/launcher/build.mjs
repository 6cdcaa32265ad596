import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inCheckout } from './checkout.mjs';
import { nx } from './nx.mjs';
import { say } from './report.mjs';
import { unlessDone } from './turns.mjs';

const inputs = [
  'schemas',
  'libs',
  'workflows',
  'activities',
  'services',
  'scripts/build',
  'nx.json',
  'package.json',
  'package-lock.json',
  'tsconfig.base.json',
];
const notBuiltFrom = /^(node_modules|test-support)$|\.test\.tsx?$/;
const stampFile = inCheckout('node_modules/.rookery-build');

/** Nx decides what to rebuild. It takes a second to say "nothing", so we ask only after a change. */
export function ensureBuilt() {
  return unlessDone(isBuilt, async () => {
    const builtFrom = fingerprint(inputs); // Taken first: an edit during the build must count.
    rmSync(stampFile, { force: true });
    say('Building');
    await nx(['run-many', '--targets=build', '--outputStyle=static-failures-only']);
    writeFileSync(stampFile, builtFrom + fingerprint(['dist']));
  });
}

function isBuilt() {
  if (!existsSync(stampFile)) return false;
  return readFileSync(stampFile, 'utf8') === fingerprint(inputs) + fingerprint(['dist']);
}

/**
 * Changes when a file under `paths` is added, removed or written to.
 * @param {string[]} paths
 */
function fingerprint(paths) {
  const hash = createHash('sha256');
  /** @param {string} path */
  function visit(path) {
    const stats = statSync(inCheckout(path), { throwIfNoEntry: false });
    if (!stats?.isDirectory())
      return void hash.update(`${path} ${stats?.size} ${stats?.mtimeMs}\n`);
    for (const name of readdirSync(inCheckout(path)).sort()) {
      if (!notBuiltFrom.test(name)) visit(join(path, name));
    }
  }
  paths.forEach(visit);
  return hash.digest('hex');
}
