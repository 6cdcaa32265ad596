import type { FileChange } from '@rookery/schemas';
import { parseManifest, pathsNamedIn, scriptsReached, wordsIn } from './commands';
import type { Tampering } from './finding';
import { setUpFinding } from './set-up';
import { testFindings } from './weakened-tests';

export type { Tampering };

/**
 * Changes that could make the checks pass without the code being right. It reads text and runs
 * nothing, so it shows a reviewer where to look and proves nothing.
 *
 * @param commands The configured set-up, lint and test commands.
 * @param packageJson The base's root manifest, to follow scripts that the change leaves alone.
 */
export function findTampering(
  changes: FileChange[],
  commands: string[],
  packageJson?: string,
): Tampering[] {
  const manifest = parseManifest(
    changes.find(({ path }) => path === 'package.json')?.before ?? packageJson,
  );
  const scripts = manifest?.scripts ?? {};
  const called = scriptsReached(wordsIn(commands), scripts).map((name) => String(scripts[name]));
  const named = pathsNamedIn([...commands, ...called]);

  const inSetUp = changes.flatMap((change) => {
    const finding = setUpFinding(change, commands, named);
    return finding ? [{ path: change.path, finding }] : [];
  });
  return [...testFindings(changes), ...inSetUp];
}

/**
 * What became of the tests that were seen to fail. A comparison with the base cannot show it: a
 * test that is written and then removed leaves no trace there.
 */
export function reviewRedTests(
  atRed: FileChange[],
  since: FileChange[],
): { edited: string[]; tampering: Tampering[] } {
  const written = new Set(atRed.map(({ path }) => path));
  return {
    edited: since.map(({ path }) => path).filter((path) => written.has(path)),
    tampering: testFindings(since).filter(({ path }) => written.has(path)),
  };
}
