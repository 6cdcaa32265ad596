import { type Finding, finding, once } from '../../findings';

/** One push, whose scan finds one item, which is worked, opened as a pull request and merged. */
export interface SeenBacklog {
  repository: string;
  notices: string[];
  /** Those beside the base. The work adds one line to a file, in one commit. */
  branches: { commits: number; lines: string[] }[];
  pulls: number;
}

export const LINE = '// found by a scan';
export const NOTICES = ['The scan found work', 'Ready for review', 'Pull request opened', 'Merged'];

export function checkBacklog({ notices, branches, pulls }: SeenBacklog): Finding[] {
  const [branch] = branches;
  const isTrouble = (text: string): boolean => !NOTICES.some((words) => text.includes(words));
  return [
    ...NOTICES.flatMap((words) =>
      once(`notice "${words}"`, notices.filter((text) => text.includes(words)).length),
    ),
    ...(notices.some(isTrouble) ? finding('lost', 'success') : []),
    ...once('branch', branches.length),
    ...once('commit', branch?.commits ?? 0),
    ...once('file change', branch?.lines.filter((line) => line === LINE).length ?? 0),
    ...once('pull request', pulls),
  ];
}
