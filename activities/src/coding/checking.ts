import type { Snapshot } from '@rookery/connectors/git';
import { failuresOf, findTampering, isProseOnly, judgeRed, roundsAreStuck } from '@rookery/rules';
import type { CheckResult, CodingTask } from '@rookery/schemas';
import type { Needs } from './dependencies';
import type { Seat } from './hosting';
import { scanForSecrets } from './secret-scan';
import type { Bench } from './workbench';

/** `stuck`: three rounds in a row have failed in the same way. */
export type RoundVerdict = 'unchanged' | 'passed' | 'failed' | 'stuck';

export interface CheckingActivities {
  /** Runs the new tests before the change. Returns whether the suite passed, which it should not. */
  seeTestsFail(seat: Seat, key: string): Promise<boolean>;
  runRound(seat: Seat, key: string): Promise<RoundVerdict>;
  changesCode(seat: Seat): Promise<boolean>;
}

/** Commands come from the settings, and run on a fresh copy of the stored files. */
export function createCheckingActivities(
  dependencies: Needs<'tasks' | 'transcripts' | 'workbench' | 'holdsOwnSecret'>,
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

  /** A follow-up is judged on its own commit, but the branch still holds what came before. */
  async function inheritedConcerns({ continues, plan }: CodingTask): Promise<string[]> {
    if (!continues || !plan?.onEarlierBranch) return [];
    const earlier = await tasks.get(continues);
    return earlier.pushed ? earlier.concerns : inheritedConcerns(earlier);
  }

  async function judge(
    task: CodingTask,
    seat: Seat,
    key: string,
    snapshot: Snapshot,
  ): Promise<CodingTask> {
    const { results, ...findings } = await workbench.withFresh(
      task,
      seat.workspace,
      snapshot,
      async (bench) => {
        const { workspace } = bench;
        const changes = await workspace.changes(snapshot);
        const commands = [task.repository.lint, task.repository.test].flatMap(
          (command) => command ?? [],
        );
        const tampering = findTampering(
          changes,
          commands,
          await workspace.readBaseFile('package.json'),
        );
        const secrets = await scanForSecrets(dependencies, workspace.dir, changes);
        const proseOnly = isProseOnly(changes);
        return {
          proseOnly,
          concerns: [
            ...new Set([
              ...(await inheritedConcerns(task)),
              ...tampering.map(({ path, finding }) => `${path} ${finding}`),
            ]),
          ],
          results: secrets
            ? [secrets]
            : proseOnly
              ? []
              : await runChecks(task, bench, ['lint', 'test']),
        };
      },
    );
    if (results.some(({ passed, command }) => command && !passed)) await withBaseline(task, seat);
    return tasks.recordCheck(task.number, { key, stage: 'round', results }, { progress: findings });
  }

  return {
    async seeTestsFail(seat, key) {
      let task = await tasks.get(seat.task);
      if (!task.checks.some((run) => run.key === key)) {
        const known = await withBaseline(task, seat);
        const snapshot = await transcripts.checkpoint(task.number);
        const { results, red } = await workbench.withFresh(
          task,
          seat.workspace,
          snapshot,
          async (bench) => {
            const changes = snapshot ? await bench.workspace.changes(snapshot) : [];
            const ran = await runChecks(known, bench, ['test']);
            return {
              results: ran,
              red: judgeRed(
                known,
                changes,
                ran.every(({ passed }) => passed),
              ),
            };
          },
        );
        task = await tasks.recordCheck(
          task.number,
          { key, stage: 'red', results },
          { progress: { red } },
        );
      }
      const { results = [] } = task.checks.find((run) => run.key === key) ?? {};
      return results.length > 0 && results.every(({ passed }) => passed);
    },

    async runRound(seat, key) {
      let task = await tasks.get(seat.task);
      const snapshot = await transcripts.checkpoint(task.number);
      if (!snapshot) {
        const undone = 'The agent then undid its whole change, so the branch is out of date.';
        if (task.pushed) await tasks.update(task.number, () => ({ concerns: [undone] }));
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
