import { findSecrets } from '@rookery/rules';
import type { CheckResult, FileChange } from '@rookery/schemas';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Needs } from './dependencies';

/** Fails if the change adds a secret. Call it on files that nothing has run in: it reads them directly. */
export async function scanForSecrets(
  { holdsOwnSecret, redact }: Needs<'holdsOwnSecret' | 'redact'>,
  dir: string,
  changes: FileChange[],
): Promise<CheckResult | undefined> {
  const readable = await Promise.all(
    changes.map(async (change) => {
      // One NUL byte makes a file binary to git, and would otherwise hide its text.
      const isBlob = change.binary && change.status !== 'deleted' && change.mode.startsWith('100');
      const lines = isBlob
        ? (await readFile(join(dir, change.path), 'latin1')).split(/[\0\n]+/)
        : change.added;
      // A new file's name is published too.
      return { ...change, added: change.status === 'added' ? [change.path, ...lines] : lines };
    }),
  );
  const found = [
    ...findSecrets(readable),
    ...readable
      .filter(({ added }) => holdsOwnSecret(added.join('\n')))
      .map(({ path }) => ({ path, kind: "one of Rookery's own secrets" })),
  ];
  if (found.length === 0) return undefined;
  const places = found.map(({ path, kind }) => `${redact(path)} (${kind})`).join(', ');
  return {
    name: 'secret scan',
    passed: false,
    output: `The change holds what looks like a secret, so it cannot be pushed: ${places}.`,
  };
}
