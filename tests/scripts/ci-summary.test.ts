import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const script = fileURLToPath(new URL('../../scripts/ci-summary.mjs', import.meta.url));
const green = {
  numPassedTests: 5,
  numFailedTests: 0,
  numRuntimeErrorTestSuites: 0,
  numPendingTests: 0,
  numTodoTests: 0,
};

test.each([
  ['all green', {}, ['tests=0', 'lint=0'], '6 passed, 0 failed', 0],
  ['failed tests', { numFailedTests: 2 }, ['tests=1', 'lint=0'], '6 passed, 2 failed', 1],
  ['crashed suites', { numRuntimeErrorTestSuites: 2 }, ['tests=1'], '5 passed, 2 failed', 1],
  ['jest failing after green tests', {}, ['tests=1'], '5 passed, 1 failed', 1],
  ['a run that left no report', {}, ['tests=0', 'browser=137'], '5 passed, 1 failed', 1],
  ['skipped tests', { numPendingTests: 1 }, ['tests=0'], '5 passed, 0 failed, 1 skipped', 0],
])('counts %s', (_, counts, steps, lastLine, exitStatus) => {
  const reports = mkdtempSync(join(tmpdir(), 'rookery-test-'));
  writeFileSync(join(reports, 'tests.json'), JSON.stringify({ ...green, ...counts }));
  const { stdout, status } = spawnSync(process.execPath, [script, reports, ...steps]);
  rmSync(reports, { recursive: true });

  expect([stdout.toString().trim().split('\n').at(-1), status]).toEqual([lastLine, exitStatus]);
});
