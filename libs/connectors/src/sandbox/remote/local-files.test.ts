import fc from 'fast-check';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { plant, scratchFolder } from '../test-support/fixture';
import { changeSchema, LocalFiles } from './local-files';

const data = Buffer.from('new').toString('base64');

test('a path is accepted only if it stays in the workspace', () => {
  const parts = fc.array(fc.constantFrom('a', '..', '.', '', '..a', 'b\0', '\u012e\u012e'));
  fc.assert(
    fc.property(parts, (names) => {
      const path = names.join('/');
      const { success } = changeSchema.safeParse({ path, kind: 'file', data });
      expect(success).toBe(names.length > 0 && names.every((name) => name.endsWith('a')));
      if (success) expect(resolve('/work', path)).toBe(`/work/${path}`);
    }),
    { seed: 1 },
  );
});

test.each([
  ['link/kept', 'file'],
  ['link/kept', 'gone'],
  ['direct', 'file'],
  ['.git/kept', 'file'],
  ['.git', 'gone'],
] as const)('a change of %s to %s passes no link, and enters no .git', async (path, kind) => {
  const [dir, outside] = [scratchFolder(), scratchFolder()];
  const kept = [plant(join(outside, 'kept'), 'old'), plant(join(dir, '.git/kept'), 'old')];
  symlinkSync(outside, join(dir, 'link'));
  symlinkSync(join(outside, 'kept'), join(dir, 'direct'));
  await new LocalFiles(dir).apply({ path, kind, data });
  expect(kept.map((file) => readFileSync(file, 'utf8'))).toEqual(['old', 'old']);
  expect(readdirSync(outside)).toEqual(['kept']);
});
