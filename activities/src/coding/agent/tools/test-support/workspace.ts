import { createSandbox, type SandboxOptions } from '@rookery/connectors/sandbox';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { runTool, type ToolContext } from '../../tools';

/** A real session on a new folder, for the tests of one `describe`. It is emptied for each test. */
export function useWorkspace(kind: SandboxOptions['kind']) {
  const root = mkdtempSync(join(tmpdir(), 'tools-test-'));
  const dir = join(root, 'work');
  let context: ToolContext;

  beforeAll(async () => {
    mkdirSync(dir);
    const sandbox = await createSandbox({ kind, path: process.env.PATH ?? '', hide: [] });
    const scope = { dir, home: join(root, 'home'), allowHosts: [], readPaths: [], env: {} };
    context = { session: await sandbox.open(scope), readOnly: false, timeoutMs: 100_000 };
  });
  afterEach(() => context.session.run('find . -mindepth 1 -delete', context));
  afterAll(async () => {
    await context.session.close();
    rmSync(root, { recursive: true });
  });

  return {
    dir,
    call: (name: string, input: unknown, overrides: Partial<ToolContext> = {}) =>
      runTool({ name, input }, { ...context, ...overrides }),
    get: (path: string, encoding: BufferEncoding = 'utf8') =>
      readFileSync(join(dir, path), encoding),
    put(path: string, content: string | Buffer, mode?: number) {
      mkdirSync(dirname(join(dir, path)), { recursive: true });
      writeFileSync(join(dir, path), content, { mode });
    },
  };
}

export const refusal = (text: string) => ({
  output: expect.stringContaining(text),
  isError: true,
  mayHaveWritten: false,
});
