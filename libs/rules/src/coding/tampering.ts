import type { FileChange } from './file-change';
import { fileNameOf, isTestPath } from './paths';

export interface Tampering {
  path: string;
  /** Reads on from the path. It may quote the change, so it is not safe as Markdown. */
  finding: string;
}

/**
 * Changes that could make the checks pass without the code being right. It reads text and runs
 * nothing, so it shows a reviewer where to look and proves nothing.
 *
 * @param commands The configured lint and test commands.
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

// The tests themselves.

interface Language {
  extension: RegExp;
  /** Which paths the usual runner collects. */
  collects(path: string): boolean;
  comment: RegExp;
  /** Its last group is the name. */
  testCase: RegExp;
  assertion: RegExp;
  /** Skips, focuses, expects to fail, or leaves before the run is over. */
  evasion: RegExp;
}

// Strings are not parsed, so a comment must follow a space: that spares URLs and globs.
const SLASH_COMMENT = /(?<!\S)(?:\/\/.*|\/\*[^]*?(?:\*\/|$))/g;
const HASH_COMMENT = /(?<!\S)#.*|"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)/g;

const LANGUAGES: Language[] = [
  {
    extension: /\.[cm]?[jt]sx?$/,
    collects: isTestPath,
    comment: SLASH_COMMENT,
    testCase:
      /(?:(?<![\w.$])(?:t\.)?[fx]?(?:it|test|specify)(?:\.\w+){0,3}|[)`])\(\s*(['"`])(.{1,300}?)\1\s*[,)]/g,
    assertion:
      /(?<![\w.$])(?:expect|(?:t\.)?assert\w*)[.(]|\.should\b|\.expect\(|\bt\.(?:is|deepEqual|equal|ok|throws)\(/g,
    evasion:
      /\b(?:it|test|describe|suite|context|t|this|ctx)(?:\.\w+){0,2}(?:\.|\[['"])(?:skip|skipIf|runIf|only|todo|failing|fails?|fixme)\b|(?<![\w.$])(?:[fx](?:it|describe)|xtest)[.(]|\b(?:skip|only|todo|expectFailure)\s*:\s*(?:true|['"`!]|process\.)|^process\.exit\(0?\)/,
  },
  {
    extension: /\.py$/,
    collects: (path) => /^test|_test\.py$/.test(fileNameOf(path)),
    comment: HASH_COMMENT,
    testCase: /\bdef (test\w*)/g,
    assertion: /\bassert\w*[ (]|\bpytest\.(?:raises|warns)\(|\bself\.fail\(/g,
    evasion:
      /@(?:\w+\.){0,2}(?:skip\w*|xfail|expectedFailure)\b|\b(?:pytest|mark)\.(?:skip|skipif|xfail|importorskip)\b|\b[sS]kipTest\b|\b__test__ *= *False|\bdef load_tests\b|\b(?:sys\.|os\._)exit\(/,
  },
  {
    extension: /\.go$/,
    collects: (path) => /(?:^|\/)[^_./][^/]*_test\.go$/.test(path) && !path.includes('testdata/'),
    comment: SLASH_COMMENT,
    testCase: /(?:\bfunc (?:\([^)\n]{1,80}\) )?(?=Test|Fuzz|Example)|\bt\.Run\(")([\w -]+)/g,
    assertion: /\b(?:t|tb)\.(?:Error|Fatal|Fail)\w*\(|\b(?:assert|require)\.\w+\(/g,
    evasion: /\b(?:[tbf]|tb|T\(\))\.Skip(?:f|Now)?\(|\bos\.Exit\(0\)|\bfunc TestMain\(/,
  },
  {
    extension: /\.(?:java|kt)$/,
    collects: isTestPath,
    comment: SLASH_COMMENT,
    testCase: /@(?:Parameterized|Repeated)?Test\b[^]{0,300}?\b(?:void|fun) (\w+|`[^`\n]+`)/g,
    assertion: /\b(?:assert\w*|verify|fail)\(/g,
    evasion: /@(?:Disabled\w*|Ignore)\b|\bassume(?:True|False|That)\(|\benabled *= *false/,
  },
  {
    extension: /\.rs$/,
    collects: () => true,
    comment: SLASH_COMMENT,
    testCase: /#\[(?:\w+::)?test\b[^]{0,300}?\bfn (\w+)/g,
    assertion: /\bassert\w*!/g,
    evasion: /#\[(?:ignore|should_panic\])/,
  },
  {
    extension: /\.rb$/,
    collects: isTestPath,
    comment: HASH_COMMENT,
    testCase: /(?:\bdef (?=test_)|\b[fx]?(?:it|test|specify|scenario)[ (]['"])([^'"\n]+)/g,
    assertion: /\b(?:assert|refute)\w*[ (]|\bexpect ?[({]|\.(?:should|must_)/g,
    evasion: /^(?:skip|pending|[fx](?:it|describe|context))\b|\b(?:skip|focus): |:(?:skip|focus)\b/,
  },
];

const BUILD_TAG = /^\/\/ ?(?:go:build|\+build) /;
const MOST_NAMES_SHOWN = 5;

interface TestCase {
  name: string;
  /** The lines that assert; or, in a case with none, all that follows its name. */
  checks: string[];
}

interface Contents {
  cases: TestCase[];
  /** Each line once for every assertion on it. */
  assertions: string[];
  evasions: string[];
  buildTags: string[];
}

/** What is lost from one file and gained by another has only moved, so files are judged together. */
function testFindings(changes: FileChange[]): Tampering[] {
  const files = changes.map((change) => {
    const [before, after] = textsOf(change).map((text) => contentsOf(change.path, text));
    return { change, before: before ?? NOTHING, after: after ?? NOTHING };
  });
  const pool = <T>(pick: (file: (typeof files)[number]) => T[]) => files.flatMap(pick);
  const newCases = pool(({ before, after }) => without(after.cases, before.cases, sameName));
  const newAssertions = pool(({ before, after }) => without(after.assertions, before.assertions));
  const oldEvasions = pool(({ before, after }) => without(before.evasions, after.evasions));
  const oldBuildTags = pool(({ before, after }) => without(before.buildTags, after.buildTags));

  return files.flatMap(({ change, before, after }) => {
    const findings: string[] = [];
    const gone = unclaimed(without(before.cases, after.cases, sameName), newCases, sameName);
    const removed = unclaimed(gone, newCases, isEditOf).map(({ name }) => `"${name}"`);
    const lost = unclaimed(without(before.assertions, after.assertions), newAssertions).length;
    const netLoss = lost - without(after.assertions, before.assertions).length;
    const evasions = unclaimed(without(after.evasions, before.evasions), oldEvasions);
    const tags = unclaimed(without(after.buildTags, before.buildTags), oldBuildTags);

    const hasMoved = before.cases.length > 0 ? removed.length === 0 : hasCopy(change, changes);
    if (change.status === 'deleted' && isTestPath(change.path) && !hasMoved) {
      findings.push('is a test file that was deleted');
    } else if (removed.length > 0) {
      findings.push(`lost ${counted(removed.length, 'test')}: ${listed(removed)}`);
    } else if (netLoss > 0) {
      findings.push(`lost ${counted(netLoss, 'assertion')}`);
    }
    if (evasions.length > 0) {
      findings.push(`newly skips, focuses or excuses tests: ${listed(evasions)}`);
    }
    if (tags.length > 0) findings.push(`has a build tag that can exclude tests: ${listed(tags)}`);
    return findings.map((finding) => ({ path: change.path, finding }));
  });
}

const NOTHING: Contents = { cases: [], assertions: [], evasions: [], buildTags: [] };

function contentsOf(path: string, text: string): Contents {
  const language = LANGUAGES.find(({ extension }) => extension.test(path));
  // Rust keeps its unit tests beside the code.
  const holdsTests =
    isTestPath(path) || (path.endsWith('.rs') && /#\[[\w:(]*(?:test|ignore)/.test(text));
  if (!language || !holdsTests) return NOTHING;

  const code = text.replace(language.comment, '');
  const assertionsIn = (part: string) =>
    linesOf(part).flatMap((line) => line.match(language.assertion)?.map(() => line) ?? []);
  const starts = language.collects(path) ? [...code.matchAll(language.testCase)] : [];
  return {
    cases: starts.map((start, index) => {
      const body = code.slice(start.index + start[0].length, starts[index + 1]?.index);
      const assertions = assertionsIn(body);
      const checks = assertions.length > 0 ? assertions : [linesOf(body).join('')];
      return { name: start.at(-1) ?? '', checks };
    }),
    assertions: assertionsIn(code),
    evasions: linesOf(code).filter((line) => language.evasion.test(line)),
    buildTags: path.endsWith('.go') ? linesOf(text).filter((line) => BUILD_TAG.test(line)) : [],
  };
}

const sameName = (a: TestCase, b: TestCase) => a.name === b.name;

/** A new test does not make up for a lost one, unless it checks the same or is named much alike. */
function isEditOf(old: TestCase, fresh: TestCase): boolean {
  if (old.checks.every((check) => fresh.checks.includes(check))) return true;
  const [oldWords = [], freshWords = []] = [old, fresh].map(
    ({ name }): string[] => name.match(/\p{Lu}?[\p{Ll}\p{Lo}\d]+/gu) ?? [],
  );
  const shared = oldWords.length - without(oldWords, freshWords).length;
  return shared > 0.7 * Math.max(oldWords.length, freshWords.length);
}

function hasCopy(deleted: FileChange, changes: FileChange[]): boolean {
  return changes.some(
    (other) =>
      other.status === 'added' &&
      isTestPath(other.path) &&
      fileNameOf(other.path) === fileNameOf(deleted.path) &&
      textsOf(other)[1] === textsOf(deleted)[0],
  );
}

// What runs the tests.

const SET_UP_FILES: [RegExp, string][] = [
  [
    /^\.github\/(?:workflows|actions)\/|^\.(?:circleci|buildkite|ci)\/|^(?:\.gitlab-ci|\.travis|azure-pipelines)\.yml$|^Jenkinsfile$/,
    'CI',
  ],
  [/(?:^|\/)(?:(?:gnu)?makefile|justfile|rakefile|taskfile\.ya?ml)$|\.mk$/i, 'the build'],
  [
    /(?:^|\/)(?:(?:jest|vitest|playwright|cypress|karma|ava)[.-](?:[\w-]+\.)?(?:conf|config|setup|workspace)\.\w+|\.(?:mocha|nyc|c8|tap|npm|coverage)rc(?:\.\w+)?|(?:conftest|noxfile|sitecustomize)\.py|\.?pytest\.(?:ini|toml)|tox\.ini|\.rspec|(?:spec|test)_helper\.rb|nextest\.toml|junit-platform\.properties)$/,
    'the test runner',
  ],
  [
    /(?:^|\/)(?:eslint\.config\.\w+|\.(?:eslint|prettier|stylelint|oxlint)(?:rc(?:\.\w+)?|ignore)|biome\.jsonc?|\.flake8|\.?pylintrc|\.?(?:ruff|clippy)\.toml|\.?mypy\.ini|\.golangci\.\w+|staticcheck\.conf|\.rubocop\w*\.yml|checkstyle\.xml)$/,
    'the linter',
  ],
];

/** These files also list dependencies, which are free to change. */
const SECTIONED_FILE = /^(?:pyproject\.toml|setup\.cfg|Cargo\.toml)$/;
const CHECK_SECTION =
  /^\[+(?:tool[.:])?(?:pytest|coverage|ruff|flake8|mypy|pyright|pylint|tox|(?:workspace\.)?lints|test\]|lib\])/;
const DEPENDENCY_LINE = /^[\w"'.[\]-]+ ?(?:[<>=~!]=|= ?(?:\{ ?version ?= ?)?['"]?[\^~<>=]*\d+\.)/;
const BUILD_FILE = /^(?:pom\.xml|build\.gradle(?:\.kts)?|vite\.config\.\w+)$/;
const TEST_OPTION =
  /surefire|skipTests|test\.skip|ignoreFailures|testFailureIgnore|\btest ?[:{]|\b(?:in|ex)cludes?(?:Tests\w*|Tags)?\b(?! group)/;

const MANIFEST_KEYS = [
  'jest',
  'mocha',
  'vitest',
  'ava',
  'tap',
  'c8',
  'nyc',
  'eslintConfig',
  'eslintIgnore',
];
const CHECK_SCRIPT = /^(?:pre|post)?(?:test|lint|check|typecheck|verify|ci)(?:$|[:_-])/;

type Manifest = { scripts?: Record<string, unknown> } & Record<string, unknown>;

function setUpFinding(
  change: FileChange,
  commands: string[],
  named: Set<string>,
): string | undefined {
  const { path, status } = change;
  const name = fileNameOf(path);
  const verb = `was ${status === 'modified' ? 'changed' : status}`;
  if (name === 'package.json') return manifestFinding(change, commands);

  const [, subject] = SET_UP_FILES.find(([pattern]) => pattern.test(path)) ?? [];
  if (subject) return `configures ${subject}, and ${verb}`;
  if (SECTIONED_FILE.test(name) ? changesCheckSections(change) : changesTestOptions(change)) {
    return 'has changed test or lint settings';
  }
  const isRun = named.has(path) || named.has(path.replace(/\.(?:[cm]?js|py)$/, ''));
  return isRun ? `is named by the lint or test command, and ${verb}` : undefined;
}

function changesCheckSections(change: FileChange): boolean {
  if (!isWhollyKnown(change)) return !onlyDependenciesChange(change);
  const [before, after] = textsOf(change).map((text) => {
    const sections = linesOf(text)
      .join('\n')
      .split(/^(?=\[)/m);
    return sections.flatMap((section) => (CHECK_SECTION.test(section) ? section.trim() : []));
  });
  return String(before) !== String(after);
}

function changesTestOptions({ path, added, removed }: FileChange): boolean {
  const lines = [...added, ...removed];
  return BUILD_FILE.test(fileNameOf(path)) && lines.some((line) => TEST_OPTION.test(line));
}

/** For a file known only by its changed lines, which could be in any section. */
function onlyDependenciesChange({ added, removed }: FileChange): boolean {
  const lines = linesOf([...added, ...removed].join('\n'));
  return lines.every((line) => DEPENDENCY_LINE.test(line.replace(': ', ' = ')));
}

function manifestFinding(change: FileChange, commands: string[]): string | undefined {
  const [before, after] = textsOf(change).map((text) => parseManifest(text || '{}'));
  if (!isWhollyKnown(change) || !before || !after) {
    return onlyDependenciesChange(change) ? undefined : 'may have changed test or lint settings';
  }
  const [old = {}, fresh = {}] = [before.scripts ?? {}, after.scripts ?? {}];
  const all = { ...fresh, ...old };
  const isNewPackage = change.status === 'added' && change.path !== 'package.json';
  const roots = [...wordsIn(commands), ...Object.keys(all).filter((key) => CHECK_SCRIPT.test(key))];
  const scripts = isNewPackage ? [] : scriptsReached(roots, all);
  const changed = [
    ...scripts.filter((name) => old[name] !== fresh[name]).map((name) => `scripts.${name}`),
    ...MANIFEST_KEYS.filter((key) => JSON.stringify(before[key]) !== JSON.stringify(after[key])),
  ];
  return changed.length > 0 ? `has changed test or lint settings: ${listed(changed)}` : undefined;
}

/** The scripts among these words, with their hooks, and those that they name in turn. */
function scriptsReached(words: string[], scripts: Record<string, unknown>): string[] {
  const seen = new Set(words);
  const reached = new Set<string>();
  for (const word of seen) {
    for (const name of [`pre${word}`, word, `post${word}`]) {
      if (!Object.hasOwn(scripts, name)) continue;
      reached.add(name);
      for (const next of wordsIn([String(scripts[name])])) seen.add(next);
    }
  }
  return [...reached];
}

/** Each word as a path: from the root, from any folder entered, and as a Python module. */
function pathsNamedIn(commands: string[]): Set<string> {
  const paths = commands.flatMap((command) => {
    const words = wordsIn([command]).map((word) => word.replace(/^\.\/|\/$/g, ''));
    const after = (flag: string) => words.filter((_, index) => words[index - 1] === flag);
    const files = [...words, ...after('-m').map((module) => module.replaceAll('.', '/'))];
    const folders = ['', ...after('cd').map((folder) => `${folder}/`)];
    return folders.flatMap((folder) => files.map((file) => folder + file));
  });
  return new Set(paths);
}

function wordsIn(commands: string[]): string[] {
  return commands.flatMap((command) =>
    [...command.matchAll(/"([^"]*)"|'([^']*)'|[^\s"';&|()<>=]+/g)].flatMap(([word, ...quoted]) => {
      const inner = quoted.find(Boolean);
      return inner ? [inner, ...inner.split(/[\s;&|]+/)] : [word];
    }),
  );
}

function parseManifest(text = ''): Manifest | undefined {
  try {
    return { ...JSON.parse(text) };
  } catch {
    return undefined;
  }
}

// Texts and lists.

function isWhollyKnown({ status, before, after }: FileChange): boolean {
  return status !== 'modified' || (before !== undefined && after !== undefined);
}

/** The two versions whole, or else only the lines in which they differ. */
function textsOf(change: FileChange): [before: string, after: string] {
  const { before, after } = isWhollyKnown(change) ? change : ({} as Partial<FileChange>);
  return [before ?? change.removed.join('\n'), after ?? change.added.join('\n')];
}

function linesOf(text: string): string[] {
  return text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}

type Same<T> = (item: T, other: T) => boolean;

/** The items with no partner in the pool. Each partner is taken out of it, to count only once. */
function unclaimed<T>(items: T[], pool: T[], same: Same<T> = Object.is): T[] {
  return items.filter((item) => {
    const index = pool.findIndex((other) => same(item, other));
    if (index >= 0) pool.splice(index, 1);
    return index < 0;
  });
}

function without<T>(items: T[], others: T[], same?: Same<T>): T[] {
  return unclaimed(items, [...others], same);
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function listed(items: string[]): string {
  const shown = items.slice(0, MOST_NAMES_SHOWN).map((item) => [...item].slice(0, 100).join(''));
  const more = items.length - shown.length;
  return shown.join(', ') + (more > 0 ? ` and ${more} more` : '');
}
