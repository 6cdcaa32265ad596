import { STEP_MARKS } from '@rookery/rules';
import { messageOf } from '@rookery/runtime';
import { oneLine } from '../remote/terminal';
import type { RunView } from './follow';
import { outsetLines, type Screen } from './screen';

/** For a log or a pipe: each thing that happens is printed once, on a line of its own. */
export function plainScreen(print: (line: string) => void): Screen {
  return {
    async announce(outset) {
      for (const line of [...outsetLines(outset), ...outset.warnings]) print(oneLine(line));
      return true;
    },

    open(controls) {
      const printed = new Set<string>();
      const stop = (): void =>
        void controls.stopNow().catch((error: unknown) => {
          console.error(`The run could not be stopped: ${messageOf(error)}`);
          controls.detach();
        });
      process.on('SIGINT', stop);
      return {
        show(view) {
          for (const [key, line] of eventsIn(view))
            if (!printed.has(key) && printed.add(key)) print(line);
        },
        close: () => void process.off('SIGINT', stop),
      };
    },
  };
}

function* eventsIn({ run, tasks }: RunView): Generator<[key: string, line: string]> {
  yield ['run', `Plan run #${run.number}. Ctrl+C stops it; closing the terminal does not.`];
  for (const [index, { task, id, title, commit }] of run.iterations.entries()) {
    yield [`${task}`, oneLine(`${id}: ${title} (task #${task})`)];
    for (const { key, name, status } of tasks[index]?.steps ?? []) {
      if (status === 'running' || (name === 'commit' && status === 'passed' && !commit)) continue;
      const made = name === 'commit' && commit ? ` ${commit.id.slice(0, 7)} ${commit.subject}` : '';
      yield [`${task} ${key}`, `  ${STEP_MARKS[status]} ${oneLine(name + made)}`];
    }
  }
  if (run.stopping)
    yield [run.stopping, run.stopping === 'now' ? 'Stopping.' : 'Stopping after this task.'];
}
