import { summarize } from '@rookery/connectors/chat';
import { endingLines, shortfalls, STEP_MARKS } from '@rookery/rules';
import type { CodingTask } from '@rookery/schemas';
import type { Store } from '@rookery/store';
import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';

/** Prints each step as it ends, and returns the task once it has. */
export async function followTask({ codingTasks }: Store, number: number): Promise<CodingTask> {
  for (let printed = 0; ; await sleep(250)) {
    const task = await codingTasks.get(number);
    const ended = task.steps.filter(({ status }) => status !== 'running');
    for (const { name, status } of ended.slice(printed))
      console.error(`  ${STEP_MARKS[status]} ${name}`);
    printed = ended.length;
    if (task.state !== 'running') return task;
  }
}

export async function reportTask(
  { transcripts, tokenLedger }: Store,
  task: CodingTask,
  json: boolean | undefined,
): Promise<void> {
  const { number, state, note, repository, plan, pushed, pull } = task;
  if (json) {
    const report = {
      number,
      ending: state,
      note,
      repository: repository.name,
      agent: repository.agent ?? 'built-in',
      blueprint: plan?.blueprint,
      branch: pushed && task.branch,
      commit: pushed?.commit,
      pullRequest: pull?.url,
      shortfalls: pushed ? shortfalls(task) : [],
      tokens: await tokenLedger.spending(number),
    };
    return console.log(JSON.stringify(report, null, 2));
  }
  const lines = endingLines(task, await transcripts.checkpoint(number));
  console.log(stripVTControlCharacters(summarize({ lines }, 'UTC')));
  if (pull) console.log(pull.url);
}
