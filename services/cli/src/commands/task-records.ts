import { InputError } from '@rookery/runtime';
import type { Store } from '@rookery/store';
import { chooseDataDir, withStore } from '../stack/connection';
import { withRookery } from '../stack/local';

type Options = { dataDir?: string };

export function transcript(number: number, options: Options): Promise<void> {
  return withTask(number, options, async ({ transcripts }) => {
    for await (const entry of transcripts.export(number)) console.log(JSON.stringify(entry));
  });
}

export function patch(number: number, options: Options): Promise<void> {
  return withTask(number, options, async ({ transcripts }) => {
    const checkpoint = await transcripts.checkpoint(number);
    if (checkpoint) process.stdout.write(checkpoint.patch);
    else console.error(`Task #${number} has changed nothing.`);
  });
}

function withTask(
  number: number,
  options: Options,
  use: (store: Store) => Promise<void>,
): Promise<void> {
  return withRookery({ dataDir: chooseDataDir(options.dataDir), inProject: true }, (environment) =>
    withStore(environment, async (store) => {
      if (!(await store.codingTasks.find(number)))
        throw new InputError(`There is no task #${number}.`);
      await use(store);
    }),
  );
}
