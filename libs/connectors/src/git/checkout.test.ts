import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Checkout } from './checkout';
import { details, git, Scene, write } from './test-support/repositories';

let scene: Scene, checkout: Checkout, base: string;
const inSource = (...args: string[]) => git(scene.source, ...args);
const text = (path: string) => readFileSync(join(scene.source, path), 'utf8');

beforeEach(async () => {
  scene = new Scene();
  base = scene.commit({ 'a.js': 'a\n', 'b.js': 'b\n', '.gitignore': '.env\n', 'own/plan': '[ ]' });
  checkout = await Checkout.open(scene.source);
});
afterEach(() => scene.close());

async function prepare(files: Record<string, string> = { 'a.js': 'A\n', 'new/c.js': 'c\n' }) {
  const bytes = Object.entries(files).map(([path, content]) => [path, Buffer.from(content)]);
  const snapshot = await scene.workspaces.withDrafts('drafts', scene.remote, base, (drafts) =>
    drafts.edit(undefined, { files: Object.fromEntries(bytes) }),
  );
  return checkout.prepare({
    ...details,
    branch: 'main',
    base,
    snapshot,
    isSetAside: (path) => path.startsWith('own/'),
    files: { 'own/plan': Buffer.from('[x]') },
  });
}

async function land(files?: Record<string, string>) {
  const landing = await prepare(files);
  await landing.bringFiles();
  await checkout.files.write('own/plan', '[x]');
  await landing.moveBranch();
  return landing.commit;
}

test('a commit lands beside its owner’s edits, and runs no hook', async () => {
  write(scene.source, { '.git/hooks/reference-transaction': '#!/bin/sh\ntouch ran\n' }, 0o755);
  write(scene.source, { 'b.js': 'mine\n', 'staged.js': 's\n' });
  inSource('add', 'staged.js');
  const commit = await land({ 'a.js': 'A\n', 'own/other': 'from the agent' });
  expect(existsSync(join(scene.source, 'ran'))).toBe(false);
  expect(inSource('show', '--name-only', '--format=%H')).toBe(`${commit}\n\na.js\nown/plan`);
  expect(inSource('status', '--short')).toBe('M b.js\nA  staged.js');
  expect([text('a.js'), text('b.js')]).toEqual(['A\n', 'mine\n']);
});

test.each([
  ['an edit', 'a.js', 'a.js'],
  ['a new file', 'c.js', 'c.js'],
  ['an ignored file', '.env', '.env'],
  ['an ignored file where a folder is wanted', '.env', '.env/x'],
])('%s is never written over', async (_, mine, theirs) => {
  write(scene.source, { [mine]: 'mine\n' });
  await expect(land({ [theirs]: 'theirs\n', 'b.js': 'B\n' })).rejects.toThrow(
    `The task changes ${mine}, which has changes of your own`,
  );
  expect([text(mine), text('b.js'), text('own/plan')]).toEqual(['mine\n', 'b\n', '[ ]']);
  expect(inSource('rev-parse', 'HEAD')).toBe(base);
});

test.each<[string, () => Promise<unknown>]>([
  ['while files were being written', async () => write(scene.source, { 'a.js': 'A\n' })],
  ['after the files', async () => (await prepare()).bringFiles()],
  [
    'after the tick',
    async () => {
      await (await prepare()).bringFiles();
      await checkout.files.write('own/plan', '[x]');
    },
  ],
])('a crash %s is mended by starting again', async (_, crash) => {
  await crash();
  const commit = await land();
  expect(inSource('log', '--format=%H')).toBe(`${commit}\n${base}`);
  expect(inSource('status', '--short')).toBe('');
  expect(await checkout.holds('main', commit)).toBe(true);
});

test('it follows commits to what is set aside, but no others, and no change of branch', async () => {
  const since = scene.commit({ 'own/notes': 'n' });
  await land();
  expect(inSource('rev-parse', 'HEAD^')).toBe(since);
  expect(inSource('status', '--short')).toBe('');
  await expect(prepare()).rejects.toThrow('has gained commits');
  inSource('switch', '--create', 'other');
  await expect(prepare()).rejects.toThrow('no longer on main');
});

test('a lock that another git holds is waited out', async () => {
  writeFileSync(join(scene.source, '.git/index.lock'), '');
  await expect(land()).rejects.toMatchObject({ kind: 'retry' });
});

test('a new branch never takes over one that has other work', async () => {
  inSource('branch', 'work');
  scene.commit({});
  expect(await checkout.startBranch('work')).toBe('work-2');
  expect(await checkout.head()).toMatchObject({ branch: 'work-2' });
  expect(inSource('rev-parse', 'work')).toBe(base);
});

test('a workspace stores the files that it is told to keep, though git ignores them', async () => {
  const workspace = await scene.workspace({ '.gitignore': 'notes/\n' });
  await workspace.keep(['notes/kept.md']);
  write(workspace.dir, { 'notes/kept.md': 'k', 'notes/other.md': 'o' });
  const files = await workspace.filesOf(await workspace.snapshot());
  expect(await files.list('notes')).toEqual(['kept.md']);
});
