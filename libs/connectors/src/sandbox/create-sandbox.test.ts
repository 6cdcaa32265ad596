import { dirname, join } from 'node:path';
import { createSandbox } from './create-sandbox';
import { sandboxContract } from './test-support/contract';
import { PATH, plant, scratchFolder } from './test-support/fixture';

describe('none', () => {
  sandboxContract(() => createSandbox({ kind: 'none', path: PATH, hide: [] }));
});

describe('a bubblewrap that cannot be used', () => {
  const refusal = (reason: string) => ({
    kind: 'operator',
    message: expect.stringMatching(`${reason}.*install bubblewrap.*coding.sandbox: none`),
  });
  const withBwrap = (script: string) => {
    const bwrap = plant(join(scratchFolder(), 'bwrap'), `#!/bin/sh\n${script}`, 0o755);
    return createSandbox({ kind: 'bubblewrap', path: `${dirname(bwrap)}:${PATH}`, hide: [] });
  };

  test('is not installed', async () => {
    const creating = createSandbox({ kind: 'bubblewrap', path: scratchFolder(), hide: [] });
    await expect(creating).rejects.toMatchObject(refusal('not on the PATH'));
  });

  test('may not make namespaces', async () => {
    const creating = withBwrap('echo "bwrap: no new namespace" >&2; exit 1');
    await expect(creating).rejects.toMatchObject(refusal('bwrap: no new namespace'));
  });

  test('runs commands without confining them', async () => {
    const creating = withBwrap('until [ "$1" = -- ]; do shift; done; shift; exec "$@"');
    await expect(creating).rejects.toMatchObject(refusal('not confined'));
  });
});
