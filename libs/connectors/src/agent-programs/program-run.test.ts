// Scripts stand in for programs that misbehave. tests/coding/agents runs the real ones.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createSandbox, type Sandbox } from '../sandbox';
import { AGENT_PROGRAMS, findAgentProgram, tryAgentProgram } from './index';

const folder = mkdtempSync(join(tmpdir(), "agent's bin "));
afterAll(() => rmSync(folder, { recursive: true }));

test('a program that is missing is named, with how to get it', () => {
  expect(() => findAgentProgram('opencode', folder)).toThrow(
    /OpenCode is not installed.*npm install --global opencode-ai@\d/,
  );
});

test('a program that ends with 0 before it has asked for the model has failed', async () => {
  const script = `#!/bin/sh\necho started >> "$0.log"\necho 'error: unknown option'\n`;
  writeFileSync(join(folder, 'claude'), script, { mode: 0o755 });
  const sandbox = await createSandbox({ kind: 'none', path: process.env.PATH!, hide: [] });
  await expect(
    tryAgentProgram(findAgentProgram('claude', folder), sandbox, 'any'),
  ).rejects.toMatchObject({
    kind: 'operator',
    message: expect.stringContaining(
      'Claude Code did not start. It ended with code 0: error: unknown option',
    ),
  });
  expect(readFileSync(join(folder, 'claude.log'), 'utf8')).toBe('started\nstarted\n');
});

test.each([
  ['.opencode/plugins/own.js', '', /would run the repository's plugins/],
  ['opencode.jsonc', '{ "plugin": ["./own.js"] }', /would run the repository's plugins/],
  ['opencode.json', '{ "theme": "dark" }', /was launched/],
])(
  'with no sandbox to hide %s, OpenCode is started only if it is no plugin',
  async (path, text, said) => {
    writeFileSync(join(folder, 'opencode'), '#!/bin/sh\necho was launched\n', { mode: 0o755 });
    const dir = mkdtempSync(join(folder, 'files-'));
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), text);
    const none = await createSandbox({ kind: 'none', path: process.env.PATH!, hide: [] });
    const sandbox: Sandbox = { kind: 'none', open: (scope) => none.open({ ...scope, dir }) };
    await expect(
      tryAgentProgram(findAgentProgram('opencode', folder), sandbox, 'any'),
    ).rejects.toThrow(said);
  },
);

test("a repository that sets HOME does not get a person's OpenCode settings wiped", async () => {
  writeFileSync(join(folder, 'opencode'), '#!/bin/sh\necho was launched\n', { mode: 0o755 });
  const HOME = mkdtempSync(join(folder, 'home-'));
  const settings = join(HOME, '.config/opencode/opencode.json');
  mkdirSync(dirname(settings), { recursive: true });
  writeFileSync(settings, '{}');
  const none = await createSandbox({ kind: 'none', path: process.env.PATH!, hide: [] });
  const sandbox: Sandbox = {
    kind: 'none',
    open: (scope) => none.open({ ...scope, env: { HOME, ...scope.env } }),
  };
  await expect(
    tryAgentProgram(findAgentProgram('opencode', folder), sandbox, 'any'),
  ).rejects.toThrow('was launched');
  expect(readFileSync(settings, 'utf8')).toBe('{}');
});

test.each(Object.values(AGENT_PROGRAMS))(
  '$title is tested at the version that is advised',
  (program) => {
    const read = (path: string) =>
      readFileSync(join(import.meta.dirname, '../../../..', path), 'utf8');
    const version = program.release.split('@').at(-1);
    expect(read('deploy/tools.sh')).toContain(`\n${program.executable}_version=${version}\n`);
    expect(read('docs/agents.md')).toContain(program.release);
  },
);
