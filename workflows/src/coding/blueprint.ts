import type { BlueprintStep, JourneyStep } from '@rookery/schemas';
import type { TaskRun } from './task-run';

export async function runBlueprint(task: TaskRun, steps: BlueprintStep[]): Promise<void> {
  let previousPassed: boolean | undefined;

  async function applies({ when }: BlueprintStep): Promise<boolean> {
    if (when === 'code-changed') return task.onBench((bench, seat) => bench.changesCode(seat));
    return when === undefined || previousPassed === (when === 'previous-passed');
  }

  for (const step of steps) {
    if (!(await applies(step))) continue;
    if ('agent' in step) await task.agent(step);
    else if ('run' in step) previousPassed = await runCommand(task, step.name, step.run);
    else if ('journey' in step) previousPassed = await walkJourney(task, step);
    else previousPassed = await seeTestsFail(task, step.name);
  }
}

function runCommand(task: TaskRun, name: string, command: string): Promise<boolean> {
  return task.step(
    name,
    'setup-failed',
    (key) => task.onBench((bench, seat) => bench.runCommand(seat, key, name, command)),
    (passed) => passed,
  );
}

function walkJourney(task: TaskRun, step: JourneyStep): Promise<boolean> {
  return task.step(
    step.name,
    'setup-failed',
    (key) => task.onBench((bench, seat) => bench.walkJourney(seat, key, step)),
    (passed) => passed,
  );
}

/** Returns whether the suite passed, which it should not. */
async function seeTestsFail(task: TaskRun, name: string): Promise<boolean> {
  const { suitePassed } = await task.step(
    name,
    'setup-failed',
    (key) => task.onBench((bench, seat) => bench.seeTestsFail(seat, key)),
    ({ proved }) => proved,
  );
  return suitePassed;
}
