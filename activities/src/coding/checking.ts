import type { Snapshot } from '@rookery/connectors/git';
import { failuresOf, isProseOnly, judgeRed, roundsAreStuck } from '@rookery/rules';
import type { CheckResult, CodingTask } from '@rookery/schemas';
import type { Needs } from './dependencies';
import type { Seat } from './hosting';
import { inspectChange } from './inspection';
import type { Bench } from './workbench';

/** `stuck`: three rounds in a row have failed in the same way. */
export type RoundVerdict = 'unchanged' | 'passed' | 'failed' | 'stuck';

export interface CheckingActivities {
  /** Runs the new tests before the change. A suite can fail and still prove nothing. */
  seeTestsFail(seat: Seat, key: string): Promise<{ suitePassed: boolean; proved: boolean }>;
  runRound(seat: Seat, key: string): Promise<RoundVerdict>;
  changesCode(seat: Seat): Promise<boolean>;
}

/** Commands come from the settings, and run on a fresh copy of the stored files. */
export function createCheckingActivities(
  dependencies: Needs<'tasks' | 'transcripts' | 'workbench' | 'holdsOwnSecret' | 'redact'>,
): CheckingActivities {
  const { tasks, transcripts, workbench } = dependencies;

  async function runChecks(
    { repository }: CodingTask,
    bench: Bench,
    names: ('lint' | 'test')[],
  ): Promise<CheckResult[]> {
    const setUp = await bench.setUp();
    if (setUp && !setUp.passed) return [setUp];
    const results: CheckResult[] = [];
    for (const name of names) {
      const command = repository[name];
      if (!command) continue;
      // A lint command that fixes files must not change what the tests see.
      if (results.length > 0) await bench.workspace.restore(bench.snapshot);
      results.push(await bench.run(name, command));
    }
    return results;
  }

  /** Run at most once, and only when there is a failure to explain. */
  async function withBaseline(task: CodingTask, seat: Seat): Promise<CodingTask> {
    if (task.checks.some(({ stage }) => stage === 'base')) return task;
    const results = await workbench.withFresh(task, seat.workspace, undefined, (bench) =>
      runChecks(task, bench, ['lint', 'test']),
    );
    return tasks.recordCheck(task.number, { key: 'base', stage: 'base', results });
  }

  async function judge(
    task: CodingTask,
    seat: Seat,
    key: string,
    snapshot: Snapshot,
  ): Promise<CodingTask> {
    const { results, progress } = await workbench.withFresh(
      task,
      seat.workspace,
      snapshot,
      async (bench) => {
        const { secrets, ...progress } = await inspectChange(
          dependencies,
          task,
          bench.workspace,
          snapshot,
        );
        if (secrets) return { progress, results: [secrets] };
        const results = progress.proseOnly ? [] : await runChecks(task, bench, ['lint', 'test']);
        return { progress, results };
      },
    );
    if (results.some(({ passed, command }) => command && !passed)) await withBaseline(task, seat);
    return tasks.recordCheck(task.number, { key, stage: 'round', results }, { progress });
  }

  /** Takes a task that has its baseline. */
  async function tryNewTests(task: CodingTask, seat: Seat, key: string): Promise<CodingTask> {
    const snapshot = await transcripts.checkpoint(task.number);
    return workbench.withFresh(task, seat.workspace, snapshot, async (bench) => {
      const changes = snapshot ? await bench.workspace.changes(snapshot) : [];
      const results = await runChecks(task, bench, ['test']);
      const red = judgeRed(task, changes, results);
      return tasks.recordCheck(
        task.number,
        { key, stage: 'red', results },
        { progress: { red }, redFiles: snapshot },
      );
    });
  }

  return {
    async seeTestsFail(seat, key) {
      let task = await tasks.get(seat.task);
      if (!task.checks.some((run) => run.key === key))
        task = await tryNewTests(await withBaseline(task, seat), seat, key);
      const { results = [] } = task.checks.find((run) => run.key === key) ?? {};
      return {
        suitePassed: results.some(({ name, passed }) => name === 'test' && passed),
        proved: task.red === 'proved',
      };
    },

    async runRound(seat, key) {
      let task = await tasks.get(seat.task);
      const snapshot = await transcripts.checkpoint(task.number);
      if (!snapshot) {
        const undone = 'The agent then undid its whole change, so the branch is out of date.';
        if (task.pushed)
          await tasks.update(task.number, ({ concerns }) => ({
            concerns: [...new Set([...concerns, undone])],
          }));
        return 'unchanged';
      }
      if (!task.checks.some((run) => run.key === key))
        task = await judge(task, seat, key, snapshot);
      if (failuresOf(task.checks.find((run) => run.key === key)).length === 0) return 'passed';
      return roundsAreStuck(task) ? 'stuck' : 'failed';
    },

    async changesCode(seat) {
      const { bench } = await workbench.open(await tasks.get(seat.task), seat.workspace);
      return (
        bench.snapshot !== undefined && !isProseOnly(await bench.workspace.changes(bench.snapshot))
      );
    },
  };
}
