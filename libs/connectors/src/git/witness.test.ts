import { renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import type { Difference } from './objects';
import { git, Scene, write } from './test-support/repositories';
import { areAllIn } from './witness';

// Elsewhere nothing can be vouched for, and the caller ends the processes first.
const canVouch = process.platform === 'linux';
let scene: Scene;
beforeEach(() => void (scene = new Scene()));
afterEach(() => scene.close());

test('files that hold still give the same snapshot while in use', async () => {
  const workspace = await scene.workspace({ 'a.txt': 'a\n', 'gone.txt': 'gone\n' });
  write(workspace.dir, { 'a.txt': 'b\r\n', 'new/é.bin': Buffer.from([0, 255]), empty: '' });
  renameSync(join(workspace.dir, 'gone.txt'), join(workspace.dir, 'moved.txt'));
  symlinkSync('a.txt', join(workspace.dir, 'link'));
  expect(await workspace.snapshotInUse()).toEqual(
    canVouch ? await workspace.snapshot() : undefined,
  );
});

test('a file that has changed, or lies behind a link to outside, is not vouched for', async () => {
  write(scene.folder, { 'in/src/a.txt': 'a\n', 'in/src/b.txt': 'b\n', 'out/a.txt': 'a\n' });
  const dir = join(scene.folder, 'in');
  symlinkSync('../out', join(dir, 'folder-link'));
  symlinkSync('../out/a.txt', join(dir, 'file-link'));
  const after = { mode: '100644', id: git(dir, 'hash-object', 'src/a.txt') };
  const paths = ['src/a.txt', 'src/b.txt', 'folder-link/a.txt', 'file-link', 'missing'];
  expect(
    await Promise.all(paths.map((path) => areAllIn(dir, [{ path, after } as Difference]))),
  ).toEqual([canVouch, false, false, false, false]);
});
