import type { BlueprintStep } from '@rookery/schemas';
import type { TaskRun } from './task-run';

export async function runBlueprint(task: TaskRun, steps: BlueprintStep[]): Promise<void> {
  let previousPassed: boolean | undefined;

  async function applies({ when }: BlueprintStep): Promise<boolean> {
    if (when === 'code-changed') return task.onBench((bench, seat) => bench.changesCode(seat));
    return when === undefined || previousPassed === (when === 'previous-passed');
  }

  for (const step of steps) {
    if (!(await applies(step))) continue;
    if ('agent' in step) {
      await task.agent(step);
      continue;
    }
    const run = (key: string): Promise<boolean> =>
      task.onBench((bench, seat) =>
        'run' in step
          ? bench.runCommand(seat, key, step.name, step.run)
          : bench.seeTestsFail(seat, key),
      );
    const shouldPass = 'run' in step;
    previousPassed = await task.step(
      step.name,
      'setup-failed',
      run,
      (passed) => passed === shouldPass,
    );
  }
}
