import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { ScriptedReply, ToolCall } from '../anthropic/script';
import { samples, type SampleScript } from '.';

let folder: string;
beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'sample-'))));
afterEach(() => rmSync(folder, { recursive: true }));

const read = (path: string) => readFileSync(join(folder, path), 'utf8');
const passes = (command: string) => spawnSync(command, { cwd: folder, shell: true }).status === 0;

function write(path: string, content: string): void {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), content);
}

function run({ name, input }: ToolCall): void {
  const { path = '', command = '', old_text, new_text = '' } = input as Record<string, string>;
  if (name === 'read') expect(read(path)).not.toBe('');
  if (name === 'shell') expect(passes(command)).toBe(true);
  if (name !== 'edit') return;
  if (old_text === undefined) return write(path, new_text);
  const around = read(path).split(old_text);
  expect(around).toHaveLength(2);
  write(path, around.join(new_text));
}

/** Runs the steps in order, and says whether the tests pass after each one that edits. */
function play({ steps }: SampleScript, testCommand: string): boolean[] {
  return Object.values(steps).flatMap((turns) => {
    const calls = (turns as ScriptedReply[]).flatMap(({ tools = [] }) => tools);
    calls.forEach(run);
    return calls.some(({ name }) => name === 'edit') ? [passes(testCommand)] : [];
  });
}

describe.each([
  ['node', [false, false, true]],
  ['python', [false, true]],
  ['go', [false, true]],
] as const)('the %s sample', (language, bugFixRuns) => {
  const { files, commands, scripts } = samples[language];

  test.each([
    ['bugFix', bugFixRuns],
    ['feature', [false, true]],
    ['simple', [true]],
  ] as const)('%s: the tests pass after each edit as %j', (script, runs) => {
    for (const [path, content] of Object.entries(files)) write(path, content);
    expect(play(scripts[script], commands.test)).toEqual(runs);
    expect(passes(commands.lint)).toBe(true);
  });
});
