import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ConnectorError } from '../../errors';
import type { Sandbox } from '../sandbox';

/** An installed bwrap may still be barred from making namespaces, so run something in it. */
export async function probe(sandbox: Sandbox): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'rookery-probe-'));
  try {
    const [dir, home] = [join(folder, 'dir'), join(folder, 'home')];
    await mkdir(dir);
    await writeFile(join(folder, 'outside'), '');

    const session = await sandbox.open({ dir, home, allowHosts: [], readPaths: [], env: {} });
    const { exitCode, output } = await session
      .run(': > inside && test ! -e ../outside', { timeoutMs: 60_000 })
      .finally(() => session.close());
    if (exitCode !== 0) throw new Error(output.trim() || 'a trial command was not confined');
  } catch (error) {
    throw unavailable(error instanceof Error ? error.message : String(error));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export function unavailable(reason: string): ConnectorError {
  return new ConnectorError(
    'operator',
    `Coding tasks need a sandbox, and bubblewrap does not work here (${reason}). ` +
      'On Linux, install bubblewrap 0.8 or newer (`apt-get install bubblewrap`) and enable ' +
      'unprivileged user namespaces: sysctl user.max_user_namespaces must be above 0, and ' +
      "AppArmor or the container's seccomp profile must allow them. The only opt-out is " +
      '`coding.sandbox: none` in rookery.yaml, which gives commands all the access that Rookery has.',
  );
}
