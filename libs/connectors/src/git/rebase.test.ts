import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { git, Scene, write } from './test-support/repositories';

let scene: Scene;
beforeEach(() => void (scene = new Scene()));
afterEach(() => scene.close());

test("moving to another base drops neither side's work", async () => {
  const lines = (first: string, last: string) => `${first}\n2\n3\n4\n5\n${last}\n`;
  const old = await scene.workspace({
    apart: lines('1', '6'),
    clash: 'a\n',
    image: '\0a',
    gone: 'a',
    kept: 'a',
  });
  const ours = {
    apart: lines('ours', '6'),
    clash: 'ours\n',
    image: '\0ours',
    same: 's',
    'né w': 'n',
  };
  write(old.dir, { ...ours, 'node_modules/installed': '' });
  for (const name of ['gone', 'kept']) rmSync(join(old.dir, name));
  const onto = scene.commit({
    apart: lines('1', 'theirs'),
    clash: 'theirs\n',
    image: '\0theirs',
    same: 's',
    kept: 'b',
  });

  const request = { onto, snapshot: await old.snapshot(), label: 'mine' };
  const { workspace, snapshot, conflicts, incoming } = await scene.workspaces.rebase(
    old,
    scene.remote,
    request,
  );
  const read = (path: string) => readFileSync(join(workspace.dir, path), 'utf8');
  expect(conflicts).toEqual(['clash', 'image', 'kept']);
  expect(['apart', 'clash', 'image', 'image.mine', 'kept', 'né w'].map(read)).toEqual([
    lines('ours', 'theirs'),
    '<<<<<<< mine\nours\n=======\ntheirs\n>>>>>>> their-change\n',
    '\0theirs',
    '\0ours',
    'b',
    'n',
  ]);
  expect(['gone', 'node_modules/installed'].map((path) => existsSync(join(old.dir, path)))).toEqual(
    [false, true],
  );
  expect(incoming).toContain('+theirs');
  expect(git(workspace.dir, 'rev-parse', 'HEAD')).toBe(onto);
  expect((await (await scene.workspaces.open('task'))?.snapshot())?.tree).toBe(snapshot.tree);
});
