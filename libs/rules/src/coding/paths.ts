import type { FileChange } from '@rookery/schemas';

const TEST_FOLDER =
  /(?:^|\/)(?:tests?|spec|e2e|testdata|test[-_](?:data|support)|fixtures?|__(?:tests|fixtures|mocks|snapshots)__)\//i;
const TEST_FILE = [
  /(?:^|[._-])(?:test|spec)\.[cm]?[jt]sx?$/,
  /^(?:test_.*|.*_test|tests?|conftest)\.py$/,
  /_test\.go$/,
  /(?:Tests?|[a-z]IT)\.(?:java|kt)$/,
  /^tests?\.rs$/,
  /^test_.*\.rb$|_(?:test|spec)\.rb$/,
];

const PROSE_OR_PICTURE = /\.(?:md|markdown|rst|adoc|png|jpe?g|gif|webp|avif|svg|ico|bmp)$/i;
const PROSE_NAME =
  /^(?:readme|licen[cs]e|copying|notice|authors|contributors|contributing|changelog|changes|news|notes)(?:\.txt)?$/i;
// Elsewhere, a .txt file is as likely to be read by a program as by a person.
const TEXT_IN_DOCS = /(?:^|\/)docs?\/(?!.*(?:requirements|constraints|cmakelists|robots)).*\.txt$/i;
/** Executables, symbolic links and submodules. */
const CODE_MODES = ['100755', '120000', '160000'];

export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Tests, and the helpers and fixtures kept with them. */
export function isTestPath(path: string): boolean {
  return TEST_FOLDER.test(path) || TEST_FILE.some((pattern) => pattern.test(fileNameOf(path)));
}

/** Whether there are changes, and lint and tests can be spared. What is in doubt is code. */
export function isProseOnly(changes: FileChange[]): boolean {
  return changes.length > 0 && changes.every(isProse);
}

function isProse({ path, mode }: FileChange): boolean {
  if (CODE_MODES.includes(mode) || isTestPath(path)) return false;
  return (
    PROSE_OR_PICTURE.test(path) || PROSE_NAME.test(fileNameOf(path)) || TEXT_IN_DOCS.test(path)
  );
}
