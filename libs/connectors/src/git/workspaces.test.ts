import * as fs from 'node:fs';
import { join } from 'node:path';
import { Workspaces } from './index';
import { details, git, Scene, write } from './test-support/repositories';

let scene: Scene;
beforeEach(() => void (scene = new Scene()));
afterEach(() => scene.close());

test('callers that share a root fill one mirror at once, then need no remote', async () => {
  const [older, newer] = [scene.commit({ 'a.txt': '1' }), scene.commit({ 'a.txt': '2' })];
  const created = await Promise.all(
    ['a', 'b', 'c/../d'].map((name) =>
      new Workspaces(scene.root).create(name, scene.remote, newer),
    ),
  );
  for (const workspace of created) expect(await workspace.listFiles()).toEqual(['a.txt']);
  expect(await scene.workspaces.list()).toEqual(['a', 'b', 'c/../d']);
  expect(fs.readdirSync(join(scene.root, 'mirrors'))).toHaveLength(1);

  fs.rmSync(scene.source, { recursive: true });
  write(created[0]!.home, { 'left-over': '' });
  const replaced = await scene.workspaces.create('a', scene.remote, older);
  expect(fs.readFileSync(join(replaced.dir, 'a.txt'), 'utf8')).toBe('1');
  expect(fs.readdirSync(replaced.home)).toEqual([]);
});

test("the agent's own repository stands alone", async () => {
  const { dir, baseCommit } = await scene.workspace({ 'a.txt': 'a\n' });
  fs.rmSync(join(scene.root, 'mirrors'), { recursive: true });

  expect(git(dir, 'rev-parse', 'HEAD')).toBe(baseCommit);
  expect(git(dir, 'status', '--short') + git(dir, 'remote')).toBe('');
  expect(git(dir, 'show', 'HEAD:a.txt')).toBe('a');
  expect(fs.readFileSync(join(dir, '.git/config'), 'utf8')).not.toContain(scene.folder);
});

test('removing takes read-only folders too, and can be repeated', async () => {
  const { home } = await scene.workspace({});
  write(home, { 'go/mod/a.go': '' }, 0o444);
  fs.chmodSync(join(home, 'go/mod'), 0o555);

  await scene.workspaces.remove('task');
  await scene.workspaces.remove('task');
  expect(await scene.workspaces.list()).toEqual([]);
  expect(await scene.workspaces.open('task')).toBeUndefined();
});

test('bad input is refused for what it is', async () => {
  const { workspaces, remote } = scene;
  const workspace = await scene.workspace({});
  const permanent = { name: 'ConnectorError', kind: 'permanent' };

  await expect(workspaces.remove('..')).rejects.toMatchObject(permanent);
  await expect(workspaces.create('a', remote, '--all')).rejects.toMatchObject(permanent);
  await expect(workspaces.create('a', remote, '1'.repeat(40))).rejects.toMatchObject(permanent);
  const push = workspace.push(remote, workspace.baseCommit, 'a b', null);
  await expect(push).rejects.toMatchObject(permanent);
  await expect(workspaces.branches({ url: join(scene.folder, 'none') })).rejects.toMatchObject({
    kind: 'operator',
  });
});

test('a push can be repeated, and replaces only what it expects', async () => {
  const { workspaces, remote } = scene;
  const branch = '-修正/#1';
  const workspace = await scene.workspace({ 'a.txt': 'a' });
  const snapshot = await workspace.snapshot();
  const first = await workspace.commit(snapshot, details);
  const second = await workspace.commit(snapshot, { ...details, message: 'Again' });

  expect(await workspace.push(remote, first, branch, null)).toBe('pushed');
  expect(await workspace.push(remote, first, branch, null)).toBe('pushed');
  expect(await workspace.push(remote, second, branch, null)).toBe('moved');
  expect(await workspace.push(remote, second, branch, first)).toBe('pushed');

  const theirs = scene.commit({ 'b.txt': 'b' });
  git(scene.source, 'update-ref', `refs/heads/${branch}`, theirs);
  expect(await workspace.push(remote, first, branch, second)).toBe('moved');
  expect(await workspaces.branches(remote)).toEqual({
    defaultBranch: 'main',
    heads: new Map([
      [branch, theirs],
      ['main', theirs],
    ]),
  });
});

test("a push never changes the source's checkout", async () => {
  const workspace = await scene.workspace({ 'a.txt': 'a' });
  git(scene.source, 'config', 'receive.denyCurrentBranch', 'updateInstead');
  write(workspace.dir, { 'a.txt': 'b' });
  const commit = await workspace.commit(await workspace.snapshot(), details);

  const push = workspace.push(scene.remote, commit, 'main', workspace.baseCommit);
  await expect(push).rejects.toMatchObject({ kind: 'permanent' });
  expect(fs.readFileSync(join(scene.source, 'a.txt'), 'utf8')).toBe('a');
});

test('a shallow clone works as a source', async () => {
  scene.commit({ 'a.txt': '1' });
  const base = scene.commit({ 'a.txt': '2' });
  git(scene.folder, 'clone', '--depth=1', `file://${scene.source}`, 'shallow');
  const remote = { url: join(scene.folder, 'shallow') };

  const workspace = await scene.workspaces.create('task', remote, base);
  const commit = await workspace.commit(await workspace.snapshot(), details);
  expect(await workspace.push(remote, commit, 'fix', null)).toBe('pushed');
});

test('an ssh remote is reached with the given command, even if it serves only branch tips', async () => {
  const older = scene.commit({ 'a.txt': '1' });
  scene.commit({ 'a.txt': '2' });
  // Stands in for ssh: it drops the host's name and runs the command here.
  write(scene.folder, { 'stand-in': '#!/bin/sh\nexec sh -c "git ${2#git-}"\n' }, 0o755);
  const sshEnvironment = {
    GIT_SSH_COMMAND: join(scene.folder, 'stand-in'),
    GIT_SSH_VARIANT: 'simple',
  };

  const remote = { url: `git@127.0.0.1:${scene.source}` };
  const workspace = await new Workspaces(scene.root, { sshEnvironment }).create('a', remote, older);
  expect(await workspace.readBaseFile('a.txt')).toBe('1');
});
