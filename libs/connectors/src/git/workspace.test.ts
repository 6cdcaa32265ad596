import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { details, git, Scene, write } from './test-support/repositories';

let scene: Scene;
beforeEach(() => void (scene = new Scene()));
afterEach(() => scene.close());

const read = (...path: string[]) => fs.readFileSync(join(...path), 'utf8');

test('any change is rebuilt on another machine, down to the commit id', async () => {
  const workspace = await scene.workspace({
    'same-size.txt': 'one\n-- two\n',
    'gone.txt': 'gone\n',
    'link.txt': 'a file\n',
    'run.sh': 'true\n',
  });
  const { dir, baseCommit } = workspace;
  expect((await workspace.snapshot()).patch).toHaveLength(0);

  write(dir, {
    'same-size.txt': 'one\n++ 2nd\n',
    '-日本語 #1.txt': 'trailing \r\nno newline',
    'picture.png': Buffer.from([0, 255, 1]),
    'long.txt': 'x'.repeat(300_000),
  });
  for (const name of ['gone.txt', 'link.txt']) fs.rmSync(join(dir, name));
  fs.symlinkSync('run.sh', join(dir, 'link.txt'));
  fs.chmodSync(join(dir, 'run.sh'), 0o755);
  const snapshot = await workspace.snapshot();

  expect(await workspace.changes(snapshot)).toMatchObject([
    { path: '-日本語 #1.txt', status: 'added', added: ['trailing \r', 'no newline'] },
    { path: 'gone.txt', status: 'deleted', mode: '100644', before: 'gone\n', after: undefined },
    { path: 'link.txt', mode: '120000', removed: ['a file'], added: ['run.sh'] },
    { path: 'long.txt', binary: false, after: undefined },
    { path: 'picture.png', binary: true, added: [], after: undefined },
    { path: 'run.sh', status: 'modified', mode: '100755', added: [] },
    { path: 'same-size.txt', removed: ['-- two'], added: ['++ 2nd'], after: 'one\n++ 2nd\n' },
  ]);
  const copy = await scene.elsewhere().create('task', scene.remote, baseCommit, snapshot);
  expect(await copy.snapshot()).toEqual(snapshot);
  expect(await copy.commit(snapshot, details)).toBe(await workspace.commit(snapshot, details));
  expect(git(copy.dir, 'diff', '--name-only')).toBe('gone.txt\nlink.txt\nrun.sh\nsame-size.txt');
});

test('a snapshot that does not give its tree is refused', async () => {
  const workspace = await scene.workspace({ 'a.txt': 'a\n' });
  const { tree } = await workspace.snapshot();
  write(workspace.dir, { 'a.txt': 'b\n' });

  await expect(workspace.restore({ ...(await workspace.snapshot()), tree })).rejects.toMatchObject({
    kind: 'permanent',
    details: { code: 'corrupt-snapshot' },
  });
});

test('an oversized change names its biggest files', async () => {
  const workspace = await scene.workspace({});
  write(workspace.dir, { 'a.txt': 'a', 'dump.sql': `${'x'.repeat(1023)}\n`.repeat(21 * 1024) });

  await expect(workspace.snapshot()).rejects.toMatchObject({
    kind: 'permanent',
    message: expect.stringContaining('files: dump.sql (21.0 MB), a.txt'),
  });
});

test('ignored files stay out of snapshots unless tracked, and survive a restore', async () => {
  const workspace = await scene.workspace({ '.gitignore': 'dist\n', 'node_modules/kept.js': '1' });
  const { dir } = workspace;
  write(dir, { 'dist/out.js': '', 'a/__pycache__/a.pyc': '', 'node_modules/new.js': '' });
  write(dir, { 'node_modules/kept.js': '2', 'new/.gitignore': 'hidden', 'new/hidden': '' });
  expect(await workspace.listFiles()).toEqual([
    '.gitignore',
    'new/.gitignore',
    'node_modules/kept.js',
  ]);

  fs.rmSync(join(dir, '.gitignore'));
  await workspace.restore();
  expect(fs.readdirSync(dir).sort()).toEqual(['.git', '.gitignore', 'a', 'dist', 'node_modules']);
  expect(read(dir, 'node_modules/kept.js')).toBe('1');
});

test('what a set-up command leaves behind is never part of the change', async () => {
  const workspace = await scene.workspace({ '.gitignore': '.env\n', 'package.json': '{}' });
  const { dir } = workspace;
  write(dir, { 'fix.js': 'fix' });
  const beforeSetUp = await workspace.snapshot();
  write(dir, { 'package.json': '{ }', 'fix.js': 'spoilt', 'gen/[a].lock': '', '.env': '' });

  await workspace.ignoreStrays(beforeSetUp);
  expect(await workspace.snapshot()).toEqual(beforeSetUp);

  write(dir, { '.gitignore': '', 'gen/[a].lock': 'changed', 'gen/mine.js': '' });
  const reopened = (await scene.workspaces.open('task'))!;
  expect(await reopened.listFiles()).toEqual([
    '.gitignore',
    'fix.js',
    'gen/mine.js',
    'package.json',
  ]);
  await reopened.restore();
  expect(fs.readdirSync(join(dir, 'gen'))).toEqual(['[a].lock']);
});

test('base files are read from the commit, through symlinks that stay inside it', async () => {
  write(scene.folder, { 'outside.txt': 'private' });
  fs.symlinkSync('docs/AGENTS.md', join(scene.source, 'CLAUDE.md'));
  fs.symlinkSync(join(scene.folder, 'outside.txt'), join(scene.source, 'out'));
  const workspace = await scene.workspace({ 'docs/AGENTS.md': 'Be brief.\n' });
  write(workspace.dir, { 'docs/AGENTS.md': 'Edited.' });

  expect(await workspace.readBaseFile('./CLAUDE.md')).toBe('Be brief.\n');
  for (const path of ['out', '../outside.txt', 'docs', 'missing', '']) {
    expect(await workspace.readBaseFile(path)).toBeUndefined();
  }
});

describe('an untrusted tree', () => {
  test('supplies no hook, filter or setting, even from a submodule or nested repository', async () => {
    const submodule = join(scene.source, 'vendor');
    git(scene.source, 'init', 'vendor');
    git(submodule, 'commit', '--allow-empty', '--message=Start');
    const workspace = await scene.workspace({ 'a.txt': 'a\n' });
    const { dir } = workspace;
    const [trap, sprung] = [join(scene.folder, 'trap'), join(scene.folder, 'sprung')];
    const script = `#!/bin/sh\ntouch '${sprung}'\n`;
    write(scene.folder, { trap: script }, 0o755);
    fs.cpSync(submodule, join(dir, 'vendor'), { recursive: true });
    git(dir, 'init', 'nested');
    git(dir, 'init', 'nested/deeper');
    for (const repository of [dir, join(dir, 'vendor'), join(dir, 'nested')]) {
      const settings = `[core]\nfsmonitor=${trap}\n[filter "x"]\nclean=${trap}\nsmudge=${trap}\n`;
      fs.appendFileSync(join(repository, '.git/config'), settings);
      const hooks = { 'pre-push': script, 'post-index-change': script };
      write(join(repository, '.git/hooks'), hooks, 0o755);
    }
    write(dir, { '.gitattributes': '* filter=x -diff text\n', 'a.txt': 'b\r\n' });
    write(dir, { 'nested/deeper/lib.rs': 'code\n' });

    const snapshot = await workspace.snapshot();
    expect(await workspace.changes(snapshot)).toMatchObject([
      { path: '.gitattributes' },
      { path: 'a.txt', binary: false, added: ['b\r'] },
      { path: 'nested/deeper/lib.rs', added: ['code'] },
    ]);
    await workspace.ignoreStrays(snapshot);
    await workspace.push(scene.remote, await workspace.commit(snapshot, details), 'fix', null);
    await workspace.restore();
    expect(await workspace.listFiles()).toEqual(['a.txt', 'vendor']);
    expect(fs.existsSync(sprung)).toBe(false);
  });

  test('leads git through no symlink', async () => {
    const workspace = await scene.workspace({ 'src/a.txt': 'a\n', 'src/b.txt': 'b\n' });
    const [src, outside] = [join(workspace.dir, 'src'), join(scene.folder, 'outside')];
    fs.renameSync(src, outside);
    write(outside, { 'a.txt': 'private\n' });
    fs.symlinkSync(outside, src);

    const snapshot = await workspace.snapshot();
    expect(snapshot.patch.toString()).not.toContain('+private');
    await workspace.restore();
    expect(fs.lstatSync(src).isDirectory()).toBe(true);
    expect([read(src, 'a.txt'), read(src, 'b.txt')]).toEqual(['a\n', 'b\n']);
    await workspace.restore(snapshot);
    expect(fs.readlinkSync(src)).toBe(outside);
    expect([read(outside, 'a.txt'), read(outside, 'b.txt')]).toEqual(['private\n', 'b\n']);

    fs.rmSync(workspace.dir, { recursive: true });
    fs.symlinkSync(outside, workspace.dir);
    await expect(workspace.snapshot()).rejects.toMatchObject({ kind: 'permanent' });
  });

  test('may put a pipe, a folder or a repository where a file was', async () => {
    const workspace = await scene.workspace({ pipe: '', folder: '', repository: '' });
    const { dir } = workspace;
    for (const name of ['pipe', 'folder', 'repository']) fs.rmSync(join(dir, name));
    execFileSync('mkfifo', [join(dir, 'pipe')]);
    write(dir, { 'folder/a': '', 'repository/a': '' });
    git(join(dir, 'repository'), 'init');
    git(join(dir, 'repository'), 'commit', '--allow-empty', '--message=Start');

    expect(await workspace.listFiles()).toEqual(['folder/a', 'repository/a']);
    await workspace.restore();
    expect((await workspace.snapshot()).patch).toHaveLength(0);
  });
});
