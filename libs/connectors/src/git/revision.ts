import type { Git } from './git';
import { readBytes } from './objects';

/** The files of one commit. */
export interface Revision {
  /** The names in a folder; none if it is missing. */
  list(folder: string): Promise<string[]>;
  /** A file that is over `maxBytes` may be cut short, but never to within it. */
  read(path: string, maxBytes: number): Promise<Buffer | undefined>;
  /** Where its history starts, which every clone agrees on. A shallow one cannot tell. */
  firstCommit(): Promise<string | undefined>;
}

export function revisionAt(git: Git, commit: string): Revision {
  return {
    read: (path, maxBytes) => readBytes(git, commit, path, maxBytes),

    async list(folder) {
      const args = ['--literal-pathspecs', 'ls-tree', '-z', '--name-only', commit, `${folder}/`];
      const paths = (await git.run(args)).toString().split('\0').filter(Boolean);
      return paths.map((path) => path.slice(folder.length + 1));
    },

    async firstCommit() {
      if ((await git.text(['rev-parse', '--is-shallow-repository'])) === 'true') return undefined;
      return git.text(['rev-list', '--first-parent', '--max-parents=0', commit, '--']);
    },
  };
}
