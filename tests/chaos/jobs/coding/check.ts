import { type Finding, finding, once } from '../../findings';

export interface SeenTask {
  repository: string;
  /** Whether the policy lets the requester direct tasks. */
  allowed: boolean;
  /** Whether someone with write access, and someone without, commented on the pull request. */
  reviewed: boolean;
  /** In the requester's thread. */
  replies: string[];
  /** Those beside the base. Each task adds one line to a file, in one commit. */
  branches: { commits: number; lines: string[] }[];
  baseMoved: boolean;
  pulls: number;
  /** Rookery's own, on the pull request. */
  comments: number;
  /** Whether the model was sent the words of the commenter who has no write access. */
  heardStranger: boolean;
}

export const LINES = { task: '// asked in chat', review: '// asked in a review' };
export const ENDING = /Task \S*#\d+\S*: /;
const PROGRESS = /^Task #\d+ in /;

export function checkTask(seen: SeenTask): Finding[] {
  const { allowed, reviewed, replies, branches } = seen;
  const tasks = Number(allowed) + Number(reviewed);
  const progress = replies.filter((text) => PROGRESS.test(text));
  const endings = replies.filter((text) => ENDING.test(text));
  const others = replies.length - progress.length - endings.length;
  const unsuccessful = [...progress, ...endings].some((text) => !text.includes('Success.'));
  const [branch] = branches;
  const copiesOf = (line: string): number =>
    branch?.lines.filter((each) => each === line).length ?? 0;

  return [
    ...onePerTask('progress message', progress.length, tasks),
    ...onePerTask('outcome', endings.length, tasks),
    ...(unsuccessful ? finding('lost', 'success') : []),
    ...once('refusal', others, !allowed),
    ...once('branch', branches.length, allowed),
    ...onePerTask('commit', branch?.commits ?? 0, tasks),
    ...once('file change', copiesOf(LINES.task), allowed),
    ...once('file change', copiesOf(LINES.review), reviewed),
    ...once('pull request', seen.pulls, allowed),
    ...once('comment', seen.comments, reviewed),
    ...(seen.baseMoved ? finding('unauthorized', 'push to the base') : []),
    ...(seen.heardStranger ? finding('unauthorized', 'instruction') : []),
  ];
}

function onePerTask(effect: string, copies: number, tasks: number): Finding[] {
  if (tasks === 0) return once(effect, copies, false);
  return copies === tasks ? [] : finding(copies < tasks ? 'lost' : 'duplicated', effect);
}
