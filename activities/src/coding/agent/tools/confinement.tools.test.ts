import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { refusal, useWorkspace } from './test-support/workspace';

const confined = useWorkspace('bubblewrap');
const control = useWorkspace('none');
const outside = mkdtempSync(join(tmpdir(), 'tools-outside-'));
afterAll(() => rmSync(outside, { recursive: true }));

test('no tool follows a link out of the sandbox', async () => {
  const secret = join(outside, 'secret');
  writeFileSync(secret, 'planted');
  const tryLink = async ({ dir, call }: typeof confined) => {
    symlinkSync(secret, join(dir, 'link'));
    const read = await call('read', { path: 'link' });
    const search = await call('search', { pattern: 'p', path: 'link' });
    await call('edit', { path: 'link', new_text: 'changed' });
    return {
      read: read.output.includes('planted'),
      searched: search.output.includes('planted'),
      wrote: readFileSync(secret, 'utf8') === 'changed',
    };
  };

  expect(await tryLink(confined)).toEqual({ read: false, searched: false, wrote: false });
  expect(await tryLink(control)).toEqual({ read: true, searched: true, wrote: true });
});

test('a read-only step can look at an edit, and cannot write through the shell', async () => {
  const { call } = confined;
  const readOnly = { readOnly: true };
  await call('edit', { path: 'src/a', new_text: 'one' });

  expect(await call('shell', { command: 'rm src/a' }, readOnly)).toEqual(refusal('Read-only'));
  expect(await call('read', { path: 'src/a' }, readOnly)).toMatchObject({ output: '1\tone' });
  expect(await call('search', { pattern: 'o' }, readOnly)).toMatchObject({ output: 'src/a:1:one' });
});
