// Usage: ci-summary.mjs REPORTS_DIR STEP=STATUS...
// Prints CI's closing line. A step with a jest report, REPORTS_DIR/STEP.json, counts as its tests.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const [reportsDir = '.', ...steps] = process.argv.slice(2);
const total = { passed: 0, failed: 0, skipped: 0 };

for (const step of steps) {
  const [name, status] = step.split('=');
  const succeeded = status === '0';
  const report = readReport(join(reportsDir, `${name}.json`));
  const failed = report ? report.numFailedTests + report.numRuntimeErrorTestSuites : 0;

  total.passed += report ? report.numPassedTests : Number(succeeded);
  // Jest can also fail with every test green, when it finds none or crashes on the way out.
  total.failed += succeeded ? failed : Math.max(failed, 1);
  total.skipped += report ? report.numPendingTests + report.numTodoTests : 0;
  if (!succeeded) console.log(`Failed: ${name} (exit status ${status})`);
}

const skipped = total.skipped > 0 ? `, ${total.skipped} skipped` : '';
console.log(`${total.passed} passed, ${total.failed} failed${skipped}`);
process.exitCode = total.failed > 0 ? 1 : 0;

/**
 * @param {string} path
 * @returns {import('@jest/test-result').AggregatedResult | undefined}
 */
function readReport(path) {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}
