import { stillFailing } from '@rookery/rules';
import { folderOf, iterationLog, iterationText, STOPS, withLastRun } from '@rookery/rules/plans';
import type { CodingTask, Iteration, PlanRun, RunEnding } from '@rookery/schemas';
import { CheckoutSite } from './checkout-site';
import { iterationOf, type IterationRef, type PlansDependencies } from './dependencies';

const TASKS_REMEMBERED = 10;

export interface ClosingActivities {
  /** Writes the iteration's log. An ending means that the run cannot go on. */
  closeIteration(ref: IterationRef): Promise<RunEnding | undefined>;
  /** Notes in the project's memory how the run went. */
  rememberRun(run: number, ending: RunEnding): Promise<void>;
}

export function createClosingActivities(dependencies: PlansDependencies): ClosingActivities {
  const { runs, tasks, transcripts, memories, redact } = dependencies;

  function checkoutOf(run: PlanRun): Promise<CheckoutSite> | undefined {
    return run.checkout && CheckoutSite.open(dependencies, run, run.checkout);
  }

  /** Later tasks build on earlier ones, so none is tried after one has failed. */
  async function endingAfter({ id }: Iteration, task: CodingTask): Promise<RunEnding> {
    const { number, state, note, answer } = task;
    const failing = stillFailing(task).map(({ name, command }) => command ?? name);
    const said = [
      `${id}: ${note ?? 'It was not finished.'}`,
      state === 'nothing-changed' && answer && `The agent said: ${answer}`,
      state === 'agent-failed' && failing.length > 0 && `Failing: ${failing.join(', ')}.`,
      (await transcripts.checkpoint(number)) &&
        `Its changes are kept: "rookery patch ${number}" prints them.`,
    ];
    const reason = state === 'cancelled' ? 'stopped' : state === 'over-budget' ? state : undefined;
    return { reason: reason ?? 'task-failed', note: said.filter(Boolean).join(' ') };
  }

  return {
    async closeIteration({ run: runNumber, number }) {
      // Its workflow has ended, so one that is still open was terminated or never begun.
      await tasks.conclude(number, { ending: 'cancelled', note: 'It was stopped.' }, false);
      const [run, task] = await Promise.all([runs.get(runNumber), tasks.get(number)]);
      const iteration = iterationOf(run, number);
      const checkout = await checkoutOf(run);
      await checkout?.writeLog(
        folderOf(iteration.file),
        run.iterations.indexOf(iteration) + 1,
        redact(iterationLog(iteration, task, await transcripts.read(number))),
      );
      return iteration.commit ? undefined : endingAfter(iteration, task);
    },

    async rememberRun(number, { reason }) {
      const run = await runs.get(number);
      const last = run.iterations.at(-1);
      if (!last) return;
      const folder = folderOf(last.file);
      const day = new Date(run.createdAt).toISOString().slice(0, 10);
      const done = run.iterations.slice(-TASKS_REMEMBERED).map((each) => iterationText(each));
      const words = `${day}, on ${run.branch}. ${done.join('; ')}. ${STOPS[reason].label}.`;
      await memories.update(run.project, (memory) => withLastRun(memory, words));
      await (await checkoutOf(run))?.syncMemory(run, folder);
    },
  };
}
