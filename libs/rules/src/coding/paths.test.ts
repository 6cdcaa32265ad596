import type { FileChange } from '@rookery/schemas';
import { isProseOnly, isTestPath } from './paths';

const change = (path: string, mode = '100644'): FileChange => ({
  path,
  mode,
  status: 'modified',
  binary: false,
  added: [],
  removed: [],
});

test.each([
  ...['README.md', 'LICENSE', 'docs/使い方 #1.md', 'docs/intro.txt', 'site/logo.PNG'].map(
    (path) => [path, true] as const,
  ),
  ...[
    'package.json',
    'docs/mkdocs.yml',
    'requirements.txt',
    'docs/requirements.txt',
    'CMakeLists.txt',
    'src/words.txt',
    'docs/page.mdx',
    'readme.js',
    'test/expected.md',
    'src/fixtures/logo.png',
  ].map((path) => [path, false] as const),
])('%s is prose: %s', (path, expected) => {
  expect(isProseOnly([change('CHANGELOG.md'), change(path)])).toBe(expected);
});

test.each(['100755', '120000', '160000'])('mode %s is code whatever its name', (mode) => {
  expect(isProseOnly([change('README.md', mode)])).toBe(false);
});

test('no changes are not prose', () => {
  expect(isProseOnly([])).toBe(false);
});

test.each([
  ['src/a.test.ts', true],
  ['src/a.spec.jsx', true],
  ['src/__tests__/a.js', true],
  ['test_money.py', true],
  ['conftest.py', true],
  ['pager_test.go', true],
  ['pkg/testdata/in.json', true],
  ['src/MoneyTest.java', true],
  ['lib/money_spec.rb', true],
  ['src/latest.js', false],
  ['contest/attest.py', false],
  ['src/Latest.java', false],
  ['src/AUDIT.java', false],
])('%s is a test path: %s', (path, expected) => {
  expect(isTestPath(path)).toBe(expected);
});
