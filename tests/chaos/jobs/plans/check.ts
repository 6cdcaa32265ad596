import { type Finding, finding, once } from '../../findings';

export interface SeenRun {
  repository: string;
  /** Whether the policy lets the requester direct tasks. */
  allowed: boolean;
  /** The titles of the plan's tasks. Each adds its title to a file, in one commit. */
  tasks: string[];
  /** In the requester's thread. */
  replies: string[];
  /** Those beside the base. `plan` is the plan file under its completed name. */
  branches: { subjects: string[]; lines: string[]; plan?: string }[];
  baseMoved: boolean;
  pulls: number;
}

export const ENDING = /Plan run \S*#\d+\S*: /;
const PROGRESS = /^Plan run #\d+ in /;

export function checkRun(seen: SeenRun): Finding[] {
  const { allowed, tasks, replies, branches } = seen;
  const progress = replies.filter((text) => PROGRESS.test(text));
  const endings = replies.filter((text) => ENDING.test(text));
  const unfinished = [...progress, ...endings].some((text) => !text.includes('No task is left.'));
  const [{ subjects = [], lines = [], plan = '' } = {}] = branches;
  const copies = (texts: string[], sign: string): number =>
    texts.filter((text) => text.endsWith(sign)).length;

  return [
    ...once('progress message', progress.length, allowed),
    ...once('outcome', endings.length, allowed),
    ...(unfinished ? finding('lost', 'success') : []),
    ...once('refusal', replies.length - progress.length - endings.length, !allowed),
    ...once('branch', branches.length, allowed),
    ...tasks.flatMap((title) => [
      ...once('commit', copies(subjects, title), allowed),
      ...once('file change', copies(lines, title), allowed),
      ...once('tick', copies(plan.split('\n'), `[x] ${title} holds`), allowed),
    ]),
    ...once('pull request', seen.pulls, allowed),
    ...(seen.baseMoved ? finding('unauthorized', 'push to the base') : []),
  ];
}
