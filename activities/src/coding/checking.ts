import type { Snapshot } from '@rookery/connectors/git';
import {
  failingJourneys,
  failuresOf,
  isJourneyCheck,
  isProseOnly,
  judgeRed,
  roundsAreStuck,
} from '@rookery/rules';
import type { CheckResult, CodingTask, JourneyStep } from '@rookery/schemas';
import { journeysOf, walkStep } from '../journeys/steps';
import type { Needs } from './dependencies';
import type { Seat } from './hosting';
import { inspectChange } from './inspection';
import type { Bench } from './workbench';

/** `stuck`: three rounds in a row have failed in the same way. */
export type RoundVerdict = 'unchanged' | 'passed' | 'failed' | 'stuck';

export interface CheckingActivities {
  /** Runs the new tests before the change. A suite can fail and still prove nothing. */
  seeTestsFail(seat: Seat, key: string): Promise<{ suitePassed: boolean; proved: boolean }>;
  /** A blueprint's journey step. Returns whether it passed. Each round walks it again. */
  walkJourney(seat: Seat, key: string, step: JourneyStep): Promise<boolean>;
  runRound(seat: Seat, key: string): Promise<RoundVerdict>;
  changesCode(seat: Seat): Promise<boolean>;
}

/** Commands come from the settings, and run on a fresh copy of the stored files. */
export function createCheckingActivities(
  dependencies: Needs<
    'policy' | 'tasks' | 'transcripts' | 'workbench' | 'holdsOwnSecret' | 'redact'
  >,
): CheckingActivities {
  const { policy, tasks, transcripts, workbench } = dependencies;

  async function runChecks(
    task: CodingTask,
    bench: Bench,
    checks: ('lint' | 'test' | JourneyStep)[],
  ): Promise<CheckResult[]> {
    if (checks.length === 0) return [];
    const setUp = await bench.setUp();
    if (setUp && !setUp.passed) return [setUp];
    const results: CheckResult[] = [];
    for (const check of checks) {
      if (typeof check === 'string' && !task.repository[check]) continue;
      // A lint command that fixes files must not change what the tests see.
      if (results.length > 0) await bench.workspace.restore(bench.snapshot);
      results.push(
        await (typeof check === 'string'
          ? bench.run(check, task.repository[check] ?? '')
          : walkStep(task, bench, check)),
      );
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
        const journeys = await journeysOf(dependencies, task);
        const checks = progress.proseOnly
          ? journeys.filter(({ when }) => when !== 'code-changed')
          : ['lint' as const, 'test' as const, ...journeys];
        return { progress, results: await runChecks(task, bench, checks) };
      },
    );
    // The base is not walked: a journey must pass, whoever broke it.
    if (results.some(({ name, passed, command }) => command && !passed && !isJourneyCheck(name)))
      await withBaseline(task, seat);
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

  /** With no change there is nothing to check, but a journey that fails still goes to the agent, once. */
  async function judgeUnchanged(task: CodingTask, key: string): Promise<RoundVerdict> {
    const results = failingJourneys(task);
    const wasTold = task.checks.some((run) => run.stage === 'round' && run.key !== key);
    if (results.length === 0 || wasTold || policy.ciRounds === 1) return 'unchanged';
    await tasks.recordCheck(task.number, { key, stage: 'round', results });
    return 'failed';
  }

  return {
    async walkJourney(seat, key, step) {
      let task = await tasks.get(seat.task);
      if (!task.checks.some((run) => run.key === key)) {
        const snapshot = await transcripts.checkpoint(task.number);
        const results = await workbench.withFresh(task, seat.workspace, snapshot, (bench) =>
          runChecks(task, bench, [step]),
        );
        task = await tasks.recordCheck(task.number, { key, stage: 'step', results });
      }
      return failuresOf(task.checks.find((run) => run.key === key)).length === 0;
    },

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
        return judgeUnchanged(task, key);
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
