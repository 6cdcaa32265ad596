import type { FileChange } from '@rookery/schemas';
import { fileNameOf } from '../paths';
import { parseManifest, scriptsReached, wordsIn } from './commands';
import { listed } from './finding';
import { isWhollyKnown, linesOf, textsOf } from './texts';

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
  [/(?:^|\/)(?:node_modules|\.?venv)\//, 'the installed tools'],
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
/** Those that run on installing are among them, since they can replace the test runner. */
const CHECK_SCRIPT =
  /^(?:pre|post)?(?:(?:test|lint|check|typecheck|verify|ci)(?:$|[:_-])|(?:install|prepare)$)/;
const DEPENDENCY_LIST = /(?:requirements|constraints).*\.(?:txt|in)$|\.lock$/;

export function setUpFinding(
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
  const isRun = named.has(path) || named.has(path.replace(/(?:\/__main__)?\.(?:[cm]?js|py)$/, ''));
  return isRun && !DEPENDENCY_LIST.test(path)
    ? `is named by the set-up, lint or test command, and ${verb}`
    : undefined;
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
