import type { CheckRun, CodingTask, TaskProgress, TaskSpending } from '@rookery/schemas';
import { countOf } from '../duration-text';
import { asMarkdownText, fenced, headAndTail } from './markdown';
import { listed } from './tampering/finding';
import { baseFailures, failuresOf, shortfalls, stillFailing } from './verdict';

const RED: Record<NonNullable<TaskProgress['red']>, string> = {
  proved: 'The new tests failed before the change.',
  'passed-already': 'Not proved: the new tests passed before the change.',
  'base-failing': 'Not proved: the tests already failed on the base branch.',
  'no-tests': 'Not proved: no test was written before the change.',
  'source-changed': 'Not proved: the tests failed, but other files had been changed too.',
  'not-run': 'Not proved: the tests could not be run before the change.',
};

const figure = (count: number): string => count.toLocaleString('en-GB');

export function tokensText({ input, output, cacheRead, cacheWrite, calls }: TaskSpending): string {
  return `${figure(input + cacheWrite)} in, ${figure(cacheRead)} from cache, ${figure(output)} out, in ${countOf(calls, 'call')}`;
}

/** The pull request's text. All under "Evidence" is what Rookery saw; only `summary` is the agent's. */
export function pullRequestBody(
  task: CodingTask,
  summary: string,
  spending: TaskSpending,
  model: string,
): string {
  const { agent = 'built-in' } = task.repository;
  const problems = shortfalls(task);
  const rounds = task.checks.filter(({ stage }) => stage === 'round');
  const label = (run: CheckRun): string =>
    ({
      base: 'Before any change',
      red: 'With only the new tests',
      step: 'Blueprint step',
      round: `Round ${rounds.indexOf(run) + 1}`,
      forge: 'On GitHub',
    })[run.stage];
  const firstFailure = task.checks.find(
    (run) => run.stage !== 'base' && failuresOf(run).length > 0,
  );
  const outputs = (title: string, results = failuresOf(firstFailure)): string[] =>
    results.map(
      ({ name, output }) =>
        `<details><summary>${title}</summary>\n\n${asMarkdownText(name)}\n\n${fenced(output)}\n\n</details>`,
    );

  return [
    ...(problems.length > 0 ? [`## Needs a look\n\n${bullets(problems)}`] : []),
    `## Evidence\n\n${bullets([
      `Asked by ${task.requester.name}, as task ${task.number}. Blueprint: ${task.plan?.blueprint}.`,
      ...(agent === 'built-in' ? [] : [`Agent: ${agent}.`]),
      ...redLines(task),
      ...baseFailures(task).map(({ name }) => `The base branch already fails ${name}.`),
      task.proseOnly
        ? 'Only prose and pictures changed, so lint and tests were skipped.'
        : `Rookery ran ${countOf(rounds.length, 'CI round')}, each on a fresh copy of the change.`,
      `Tokens (${model}): ${tokensText(spending)}.`,
    ])}`,
    ...table(
      task.checks.flatMap((run) =>
        run.results.map(({ name, command, passed }) => [
          label(run),
          command ?? name,
          passed ? 'passed' : 'failed',
        ]),
      ),
    ),
    `## Summary, by the agent\n\n${asMarkdownText(summary)}`,
    `## Task\n\n${fenced(task.text)}`,
    ...outputs('What failed first'),
    ...outputs('What still fails', stillFailing(task)),
  ].join('\n\n');
}

/** Whole lines in pieces of at most `limit`. A code block that a cut falls in is closed and reopened. */
export function inParts(markdown: string, limit: number): string[] {
  const parts: string[] = [];
  let part = '';
  let fence = '';
  for (const whole of markdown.split('\n')) {
    const line = headAndTail(whole, limit / 2, () => '…');
    const isFence = fence ? line === fence : /^`{3,}$/.test(line);
    const fenceAfter = isFence ? (fence ? '' : line) : fence;
    if (part.length + line.length + 1 + fenceAfter.length > limit) {
      parts.push(part + fence);
      part = fence && `${fence}\n`;
    }
    part += `${line}\n`;
    fence = fenceAfter;
  }
  return [...parts, part];
}

function redLines({ red, editedSinceRed = [] }: TaskProgress): string[] {
  if (editedSinceRed.length === 0) return red ? [RED[red]] : [];
  return [`Not proved: the new tests failed, but were then changed: ${listed(editedSinceRed)}.`];
}

function bullets(lines: string[]): string {
  return lines.map((line) => `- ${oneLine(line)}`).join('\n');
}

function table(rows: string[][]): string[] {
  if (rows.length === 0) return [];
  return [
    [
      '| When | What | Result |',
      '| --- | --- | --- |',
      ...rows.map((cells) => `| ${cells.map(oneLine).join(' | ')} |`),
    ].join('\n'),
  ];
}

function oneLine(text: string): string {
  return asMarkdownText(text.replace(/\s+/g, ' '));
}
