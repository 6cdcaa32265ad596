import type { FileChange } from '@rookery/schemas';
import type { Tampering } from '../coding/tampering';

const IN_A_MODELS_FOLDER = /^(?:model|(?:actions|states|conditions)\.\w+)$/;

/** The loader finds `up.ts` for `up` and `up.js` too. */
const stemOf = (path: string): string => path.replace(/(?:\/index)?\.[cm]?[jt]sx?$/, '');

/**
 * Changes to what a journey is made of: all in its file's folder and in its models' folders, and its
 * set-up. The repository's root is too much to claim, so there only the known names count.
 *
 * @param paths From the repository's root, with no `./` or `..`. The root itself is `.`.
 */
export function findJourneyEdits(
  changes: Pick<FileChange, 'path' | 'status'>[],
  step: string,
  paths: { files: string[]; folders: string[] },
): Tampering[] {
  const isOwn = (path: string): boolean =>
    paths.files.some((file) => stemOf(file) === stemOf(path)) ||
    paths.folders.some((folder) =>
      folder === '.' ? IN_A_MODELS_FOLDER.test(path) : `${path}/`.startsWith(`${folder}/`),
    );
  return changes
    .filter(({ path }) => isOwn(path))
    .map(({ path, status }) => ({
      path,
      finding: `is part of the journey ${step}, and was ${status}`,
    }));
}
