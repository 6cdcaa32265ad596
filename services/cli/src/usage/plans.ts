import { type Command, InvalidArgumentError, Option } from 'commander';
import { withTooling } from './coding';
import { config, dataDir, json } from './options';

function parseCount(text: string): number {
  if (/^\d{1,4}$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1 to 9999.');
}

export function addPlanCommands(program: Command): void {
  const work = program
    .command('work')
    .description("work through this checkout's plan files, or attach to the run that is under way")
    .option('--count <n>', 'stop after this many tasks (default: all)', parseCount);
  withTooling(work)
    .addOption(
      new Option('--attach', 'show the latest run, and never start one').conflicts('count'),
    )
    .option('--plain', 'print plain lines, as when there is no terminal')
    .addOption(config())
    .addOption(dataDir())
    .addOption(json())
    .action(async (options) => (await import('../commands/work')).work(options));

  program
    .command('plan')
    .description('read plan files, with no stack')
    .command('status')
    .description('list the tasks in the order of work, and whatever may have been misread')
    .argument('[dir]', 'a repository, its plan folder or one plan file (default: this repository)')
    .option('--all', 'include the plans that are renamed _completed')
    .addOption(json())
    .action(async (dir, options) =>
      (await import('../commands/plan-status')).planStatus(dir, options),
    );

  program
    .command('keep', { hidden: true })
    .description('what "work" leaves in the background, so that a run outlives its terminal')
    .requiredOption('--data-dir <folder>')
    .addOption(config())
    .action(async (options) => (await import('../commands/keep')).keep(options));
}
