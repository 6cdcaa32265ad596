import type { CodingTask, Crew, Landing } from '@rookery/schemas';
import { asMarkdownText } from '../coding/markdown';
import { stillFailing } from '../coding/verdict';

const LANDINGS_DESCRIBED = 100;

const CHECKS: Record<Landing['checks'], string> = {
  passed: 'checks passed',
  failed: '**checks failed**',
  'not-run': '**handed over unfinished, without checks**',
  'prose-only': 'only prose, so no checks ran',
  'no-tests': '**no test command is set, so no tests ran**',
};

/** How the task's latest round went. That nothing failed does not mean that anything ran. */
export function checksOf(task: CodingTask): Landing['checks'] {
  if (stillFailing(task).length > 0) return 'failed';
  if (task.proseOnly) return 'prose-only';
  return task.repository.test ? 'passed' : 'no-tests';
}

/** Only a task's own later commit makes up for one: another's checks may have begun before it came in. */
export function unproven(landings: Landing[]): Landing[] {
  const lastPassed = new Map(
    landings.flatMap(({ task, checks }, index) => (checks === 'passed' ? [[task, index]] : [])),
  );
  return landings.filter(
    ({ task, checks }, index) => checks !== 'prose-only' && index > (lastPassed.get(task) ?? -1),
  );
}

/** What a reviewer must know before merging, as Markdown. */
export function crewShortfalls({ landings }: Crew): string[] {
  const count = unproven(landings).length;
  const commits = count === 1 ? 'One commit has' : `${count} commits have`;
  return [
    ...(count > 0 ? [`${commits} not passed the checks.`] : []),
    ...new Set(landings.flatMap(({ concerns }) => concerns.map(asMarkdownText))),
  ];
}

export function crewPullBody(crew: Crew): string {
  const shortfalls = crewShortfalls(crew);
  const earlier = crew.landings.length - LANDINGS_DESCRIBED;
  return [
    "The work of several agents. A change is checked on top of the others' at the time, and not again after later ones.",
    ...(shortfalls.length > 0
      ? ['## Needs a look', shortfalls.map((each) => `- ${each}`).join('\n')]
      : []),
    '## Commits',
    [
      ...(earlier > 0 ? [`- … ${earlier} earlier`] : []),
      ...crew.landings
        .slice(-LANDINGS_DESCRIBED)
        .map(
          ({ commit, subject, by, task, checks }) =>
            `- ${commit.slice(0, 7)} ${asMarkdownText(subject)} (${by}, task ${task}): ${CHECKS[checks]}`,
        ),
    ].join('\n'),
  ].join('\n\n');
}

/** For commits whose crew, and with it the record of their checks, is gone. */
export function strayPullBody({ number, concerns }: CodingTask): string {
  return [
    `The work of agents that ended before its pull request was opened. The last was task ${number}.`,
    '## Needs a look',
    [
      'These commits may be unfinished, and may not have passed the checks.',
      ...concerns.map(asMarkdownText),
    ]
      .map((each) => `- ${each}`)
      .join('\n'),
  ].join('\n\n');
}
