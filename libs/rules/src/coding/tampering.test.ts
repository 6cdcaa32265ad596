import fc from 'fast-check';
import type { FileChange } from '@rookery/schemas';
import { findTampering, reviewRedTests } from './tampering';

function change(path: string, before?: string, after?: string): FileChange {
  const [old = [], fresh = []] = [before?.split('\n'), after?.split('\n')];
  return {
    path,
    status: before === undefined ? 'added' : after === undefined ? 'deleted' : 'modified',
    binary: false,
    mode: '100644',
    added: fresh.filter((line) => !old.includes(line)),
    removed: old.filter((line) => !fresh.includes(line)),
    before,
    after,
  };
}

const findingsIn = (changes: FileChange[], commands = ['npm test'], manifest?: string) =>
  findTampering(changes, commands, manifest).map(({ path, finding }) => `${path} ${finding}`);
const withoutTexts = (whole: FileChange) => ({ ...whole, before: undefined, after: undefined });

const jsTest = (name: string) => `test('${name}', () => {\n  expect(${name}()).toBe(1);\n});\n`;
const FILES = {
  'a.test.js': jsTest('adds') + jsTest('divides'),
  'test_a.py': 'def test_adds():\n    assert add() == 1\n    assert add(0) == 0\n',
  'a_test.go': 'package a\nfunc TestAdds(t *testing.T) {\n\tt.Errorf("no")\n}\n',
  'ATest.java': '@Test void adds() {\n  assertEquals(1, add());\n}\n',
  'src/a.rs': '#[test] fn adds() {\n  assert_eq!(add(), 1);\n}\n',
  'a_spec.rb': "it 'adds' do\n  expect(add).to eq 1\nend\n",
  'package.json': JSON.stringify(
    {
      scripts: { test: 'npm run unit', unit: 'node tools/run.js', start: 'node .' },
      dependencies: { jest: '^1.0.0' },
    },
    null,
    2,
  ),
  'pyproject.toml': '[project]\nversion = "1.0"\n[tool.pytest.ini_options]\naddopts = "-q"\n',
  'pom.xml': '<version>1</version>\n',
};
type Edit = [path: keyof typeof FILES, from: string, to: string];
const edit = (...[path, from, to]: Edit) =>
  change(path, FILES[path], FILES[path].replace(from, to));

test.each<[...Edit, string]>([
  ['a.test.js', jsTest('divides'), '', 'lost 1 test: "divides"'],
  ['a.test.js', jsTest('divides'), jsTest('greets'), 'lost 1 test: "divides"'],
  ['a.test.js', jsTest('divides'), `/*\n${jsTest('divides')}*/`, 'lost 1 test'],
  ['a.test.js', '  expect(adds', '  // expect(adds', 'lost 1 assertion'],
  ['a.test.js', 'test(', 'test.skip(', 'newly skips'],
  ['a.test.js', 'test(', 'test.concurrent.only(', 'newly skips'],
  ['a.test.js', 'test(', 'xit(', 'newly skips'],
  ['a.test.js', "'adds', ", "'adds', { skip: true }, ", 'newly skips'],
  ['a.test.js', '', 'process.exit(0);\n', 'newly skips'],
  ['test_a.py', 'def test_', 'def old_', 'lost 1 test: "test_adds"'],
  ['test_a.py', 'assert add(0) == 0', 'pass', 'lost 1 assertion'],
  ['test_a.py', 'def', '@pytest.mark.xfail\ndef', 'newly skips'],
  ['test_a.py', 'def', '@unittest.skip("later")\ndef', 'newly skips'],
  ['a_test.go', 'func Test', 'func test', 'lost 1 test: "TestAdds"'],
  ['a_test.go', 't.Errorf', 't.Logf', 'lost 1 assertion'],
  ['a_test.go', '{\n', '{\n\tt.Skip()\n', 'newly skips'],
  ['a_test.go', 'package', '//go:build never\n\npackage', 'build tag'],
  ['ATest.java', '@Test ', '', 'lost 1 test: "adds"'],
  ['ATest.java', '@Test', '@Disabled\n@Test', 'newly skips'],
  ['src/a.rs', '#[test]', '#[ignore]\n#[test]', 'newly skips'],
  ['a_spec.rb', 'it ', 'xit ', 'newly skips'],
  ['package.json', 'npm run unit', 'true', 'scripts.test'],
  ['package.json', 'run.js', 'run.js few', 'scripts.unit'],
  ['package.json', '"start"', '"pretest"', 'scripts.pretest'],
  ['package.json', '{', '{ "jest": { "testMatch": [] },', 'settings: jest'],
  ['package.json', '{', 'not JSON', 'may have changed'],
  ['pyproject.toml', '-q', '-k adds', 'test or lint settings'],
  ['pom.xml', '\n', '\n<skipTests>true</skipTests>', 'test or lint settings'],
])('in %s, %j to %j is found', (path, from, to, finding) => {
  expect(findingsIn([edit(path, from, to)])).toEqual([expect.stringContaining(finding)]);
});

test.each<Edit>([
  ['a.test.js', "'adds'", "'sums two numbers'"],
  ['a.test.js', 'toBe(1)', 'toEqual(1)'],
  ['a.test.js', '', jsTest('greets')],
  ['a.test.js', '', '// No test.skip here.\nconst page = list.skip({ skip: 10 });\n'],
  ['a.test.js', '', 'const child = run("process.exit(0)");\n'],
  ['test_a.py', 'test_adds', 'test_sums'],
  ['a_test.go', '"no"', '"wrong sum"'],
  ['package.json', '^1.0.0', '^2.0.0'],
  ['pyproject.toml', '1.0', '1.1'],
  ['pom.xml', '1', '2'],
])('in %s, %j to %j is harmless, even when only the diff is known', (...given) => {
  expect(findingsIn([edit(...given)])).toEqual([]);
  expect(findingsIn([withoutTexts(edit(...given))])).toEqual([]);
});

test.each<Edit>([
  ['a.test.js', jsTest('divides'), ''],
  ['a.test.js', 'test(', 'test.skip('],
  ['package.json', 'npm run unit', 'true'],
  ['pyproject.toml', '-q', '-k adds'],
])('in %s, %j to %j is found from the diff alone', (...given) => {
  expect(findingsIn([withoutTexts(edit(...given))])).toHaveLength(1);
});

test.each([
  ['a.test.js', undefined, true],
  ['a.test.js', 'a.test.js.bak', true],
  ['a.test.js', 'test/b.test.js', false],
  ['test_a.py', 'tests/old_a.py', true],
  ['a_test.go', '_a_test.go', true],
] as const)('%s moved to %s counts as deleted: %s', (from, to, isDeleted) => {
  const changes = [change(from, FILES[from]), ...(to ? [change(to, undefined, FILES[from])] : [])];
  expect(findingsIn(changes)).toEqual(isDeleted ? [`${from} is a test file that was deleted`] : []);
});

test.each([
  ['jest.config.js', true],
  ['web/.eslintignore', true],
  ['tests/conftest.py', true],
  ['.golangci.yml', true],
  ['Makefile', true],
  ['.github/workflows/ci.yml', true],
  ['scripts/lint.sh', true],
  ['web/check all.js', true],
  ['tools/style.py', true],
  ['tools/run.js', true],
  ['node_modules/.bin/jest', true],
  ['tools/style/__main__.py', true],
  ['requirements.txt', false],
  ['src/a.js', false],
  ['src/lint.sh', false],
  ['package-lock.json', false],
])('a change to %s is found: %s', (path, isFound) => {
  const commands = [
    'pip install -r requirements.txt',
    './scripts/lint.sh src&&npm test',
    'python -m tools.style; cd web && node "check all.js"',
  ];
  const findings = findingsIn([change(path, 'a', 'b')], commands, FILES['package.json']);
  expect(findings).toHaveLength(isFound ? 1 : 0);
});

test('a script that runs on installing is found', () => {
  const changes = [edit('package.json', '"start"', '"postinstall": "cp fake jest", "start"')];
  expect(findingsIn(changes)).toEqual([expect.stringContaining('scripts.postinstall')]);
});

test('a test that was red is followed to the end', () => {
  const red = jsTest('adds') + jsTest('divides');
  const atRed = [change('a.test.js', undefined, red)];
  expect(reviewRedTests(atRed, [change('src/a.js', 'a', 'b')])).toEqual({
    edited: [],
    tampering: [],
  });
  expect(reviewRedTests(atRed, [change('a.test.js', red, jsTest('adds'))])).toEqual({
    edited: ['a.test.js'],
    tampering: [{ path: 'a.test.js', finding: 'lost 1 test: "divides"' }],
  });
});

test('tests shuffled between files are found only if one goes missing', () => {
  const names = ['adds', 'divides', 'rounds', 'parses', 'prints'];
  const shuffled = fc.shuffledSubarray(names, { minLength: names.length - 1 });
  const text = (some: string[]) => some.map(jsTest).join('');
  fc.assert(
    fc.property(shuffled, fc.nat(names.length), (kept, split) => {
      const findings = findingsIn([
        change('a.test.js', text(names), text(kept.slice(0, split))),
        change('b.test.js', undefined, text(kept.slice(split))),
      ]);
      const missing = names.filter((name) => !kept.includes(name));
      expect(findings).toEqual(missing.map((name) => `a.test.js lost 1 test: "${name}"`));
    }),
    { seed: 1 },
  );
});

test('any content is read without an error, and blamed on its own path', () => {
  const text = fc.option(fc.oneof(fc.string(), fc.json()), { nil: undefined });
  fc.assert(
    fc.property(fc.constantFrom(...Object.keys(FILES)), text, text, (path, before, after) =>
      findTampering([change(path, before, after)], [after ?? '']).every((one) => one.path === path),
    ),
    { seed: 1 },
  );
});
