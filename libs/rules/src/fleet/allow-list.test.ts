import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isRoutine, needsPermission } from './allow-list';

const RULES = ['ls *', 'git status', 'npm run *'];
const settings = { seed: 20261224, numRuns: 500 };

test.each([
  'ls',
  '  ls   -la src/*.ts ',
  `ls 'a; rm b' "c && d" e\\;f`,
  'git status && ls | ls; npm run lint || ls &\nls',
  'npm run test 2>&1 | ls',
  'ls >/dev/null 2> /dev/null',
  `'git' "status"`,
])('passes %j', (line) => expect(isRoutine(line, RULES)).toBe(true));

test.each([
  ...[';', '&&', '||', '|', '|&', '&', '\n', '\r', ' 2>&1;'].map((link) => `ls ${link}other`),
  ...['$(other)', '`other`', '"$(other)"', '"`other`"', '<(other)', '$X', '${X}', "$'a'"].map(
    (word) => `ls ${word}`,
  ),
  ...['> a', '>> a', '< a', '2>a', '&>a', '>&a', '<<E', '<<<a', '>/dev/null/a', '>&1a'].map(
    (to) => `ls ${to}`,
  ),
  ...['PATH=. ls', 'X=1', 'X+=1 ls', '(ls)', '{ ls; }', 'ls() { other; }', 'ls # a', '! ls'],
  ...['', ' ; ', 'ls "a', "ls 'a", 'ls \\', 'ls \\\nother', 'ls\0', 'ls\u00a0a'],
  ...['lsof', 'l?', './ls', 'git status --short', 'git', 'git stat*', 'npm', 'npm {run,x}'],
])('does not pass %j', (line) => expect(isRoutine(line, RULES)).toBe(false));

test('a command that is not listed is found wherever it stands in a chain', () => {
  const routine = fc.constantFrom('ls', 'ls -l "a b"', 'git status', "npm run 'x;y' 2>&1");
  const link = fc.constantFrom(';', ' ; ', '&&', ' || ', '|', ' & ', '\n');
  fc.assert(
    fc.property(fc.array(fc.tuple(routine, link), { minLength: 1 }), fc.nat(), (parts, place) => {
      const pieces = parts.map((part) => part.join(''));
      expect(isRoutine(pieces.join(''), RULES)).toBe(true);
      const spoiled = pieces.toSpliced(place % (pieces.length + 1), 0, 'other;');
      expect(isRoutine(spoiled.join(''), RULES)).toBe(false);
    }),
    settings,
  );
});

test('any text gets an answer', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (line) => !isRoutine(`x${line}`, RULES)),
    settings,
  );
});

test('bash itself runs nothing else and writes no file, in any line that passes', () => {
  const pieces = [...`;&|\n'"\\$\`()<>#*={}2 `, ...'yes|yes| yes |no| no|&&|2>&1|>&2'.split('|')];
  const lines = fc
    .sample(fc.array(fc.constantFrom(...pieces), { maxLength: 7 }), { ...settings, numRuns: 4000 })
    .map((parts) => `yes ${parts.join('')}`)
    .filter((line) => isRoutine(line, ['yes *']));
  expect(lines.length).toBeGreaterThan(300);

  // With no PATH, every command that is not `yes` ends up in the handler.
  const harness = `PATH=/nowhere; yes() { :; }; command_not_found_handle() { echo "$1" >&9; }
    exec 9>&1 >/dev/null 2>&1; while IFS= read -rd '' line; do (eval "$line"; wait) </dev/null; done`;
  const cwd = mkdtempSync(join(tmpdir(), 'allow-list-'));
  const input = [...lines, 'yes; control', ''].join('\0');
  const { stdout } = spawnSync('bash', ['-c', harness], {
    cwd,
    input,
    env: { PATH: process.env.PATH },
  });
  const written = readdirSync(cwd);
  rmSync(cwd, { recursive: true });
  expect([stdout.toString(), written]).toEqual(['control\n', []]);
});

test.each<[string, unknown, string | undefined]>([
  ['Edit', { file_path: 'a' }, undefined],
  ['Bash', { command: 'ls' }, undefined],
  ['shell', { command: 'CI=1 make check > log' }, undefined],
  ['shell', { command: 'make lint 2>&1 | ls' }, undefined],
  ['bash', { command: 'make lint clean' }, 'make lint clean'],
  ['shell', { command: ['ls'] }, 'shell {"command":["ls"]}'],
  ['WebFetch', { command: 'ls' }, 'WebFetch {"command":"ls"}'],
])('a call of %s with %j needs permission for %j', (name, input, expected) => {
  const repository = { lint: 'make lint', test: 'CI=1 make check > log' };
  expect(needsPermission({ name, input }, RULES, repository)).toBe(expected);
});
