import type {
  CheckResult,
  CheckRun,
  CodingTask,
  Conclusion,
  FileChange,
  TaskProgress,
} from '@rookery/schemas';
import { isTestPath } from './paths';

type Checked = Pick<TaskProgress, 'checks'>;

export function failuresOf(run: CheckRun | undefined): CheckResult[] {
  return run?.results.filter(({ passed }) => !passed) ?? [];
}

export function baseFailures({ checks }: Checked): CheckResult[] {
  return failuresOf(checks.find(({ stage }) => stage === 'base'));
}

/** From the latest round, or from the forge if it has spoken since. */
export function stillFailing({ checks }: Checked): CheckResult[] {
  return failuresOf(checks.findLast(({ stage }) => stage === 'round' || stage === 'forge'));
}

export function journeyCheckName(step: string): string {
  return `journey ${step}`;
}

export function isJourneyCheck(name: string): boolean {
  return name.startsWith(journeyCheckName(''));
}

/** The journeys whose latest walk, as a step or in a round, failed. */
export function failingJourneys({ checks }: Checked): CheckResult[] {
  const walks = checks.flatMap(({ stage, results }) => (stage === 'forge' ? [] : results));
  const latest = new Map(
    walks.filter(({ name }) => isJourneyCheck(name)).map((each) => [each.command, each]),
  );
  return [...latest.values()].filter(({ passed }) => !passed);
}

/** A failing suite proves the new tests only if nothing else can have caused it. */
export function judgeRed(
  task: Checked,
  changes: FileChange[],
  results: CheckResult[],
): NonNullable<TaskProgress['red']> {
  if (baseFailures(task).some(({ name }) => name !== 'lint')) return 'base-failing';
  if (!changes.some(({ path, status }) => isTestPath(path) && status !== 'deleted'))
    return 'no-tests';
  const suite = results.find(({ name }) => name === 'test');
  if (!suite) return 'not-run';
  if (suite.passed) return 'passed-already';
  return changes.every(({ path }) => isTestPath(path)) ? 'proved' : 'source-changed';
}

/** Timings and counters differ between runs of one and the same failure. */
export function failureSignature(text: string): string {
  return text.replace(/\d+(\.\d+)?\s*(ms|s|seconds)\b|\d+\.\d+|0x[\da-f]+/gi, '#');
}

export function roundsAreStuck({ checks }: Checked): boolean {
  const signatures = checks
    .filter(({ stage }) => stage === 'round')
    .slice(-3)
    .map((run) =>
      failureSignature(
        failuresOf(run)
          .map(({ name, output }) => `${name} ${output}`)
          .join('\n'),
      ),
    );
  return signatures.length === 3 && signatures[0] !== '' && new Set(signatures).size === 1;
}

/** Why the work is not plain success. It comes from Rookery's own runs, never from the agent. */
export function shortfalls(task: CodingTask): string[] {
  const failedBefore = new Set(baseFailures(task).map(({ name }) => name));
  const failing = new Set(
    [...stillFailing(task), ...failingJourneys(task)].map(({ name }) => name),
  );
  return [
    ...[...failing].map((name) =>
      failedBefore.has(name)
        ? `${name} fails, as it already did before this change.`
        : `${name} still fails.`,
    ),
    ...(task.forge === 'pending' ? ["GitHub's checks did not finish in time."] : []),
    ...(task.repository.test || task.proseOnly ? [] : ['No test command is set, so no tests ran.']),
    ...task.concerns,
  ];
}

/** For a task that has run its course. */
export function conclusionOf(task: CodingTask): Conclusion {
  const [failing] = failingJourneys(task);
  if (!task.pushed && failing)
    return {
      ending: 'agent-failed',
      note: `Nothing was changed, and ${failing.name} still fails.`,
    };
  if (!task.pushed) return { ending: 'nothing-changed', note: task.answer };
  return { ending: shortfalls(task).length === 0 ? 'success' : 'partial-success' };
}
