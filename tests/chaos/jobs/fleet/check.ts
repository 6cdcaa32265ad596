import { type Finding, finding, once } from '../../findings';
import { ENDING } from '../coding/check';

export interface SeenCrew {
  repository: string;
  /** Each adds its name to one and the same file. `replies` are in its thread. */
  agents: { name: string; replies: string[] }[];
  /** Those beside the base. Agents that never meet each make their own. */
  branches: { commits: number; lines: string[]; pulls: number }[];
  baseMoved: boolean;
}

export function checkCrew({ agents, branches, baseMoved }: SeenCrew): Finding[] {
  const lines = branches.flatMap((branch) => branch.lines);
  const commits = branches.reduce((sum, branch) => sum + branch.commits, 0);
  return [
    ...agents.flatMap(({ name, replies }) => {
      const endings = replies.filter((text) => ENDING.test(text));
      return [
        ...once('file change', lines.filter((line) => line === name).length),
        ...once('outcome', endings.length),
        ...(endings.some((text) => !text.includes('Success.')) ? finding('lost', 'success') : []),
      ];
    }),
    ...(commits > agents.length ? finding('duplicated', 'commit') : []),
    ...branches.flatMap(({ pulls }) => once('pull request', pulls)),
    ...(baseMoved ? finding('unauthorized', 'push to the base') : []),
  ];
}
