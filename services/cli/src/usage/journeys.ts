import { STRATEGY_NAMES } from '@rookery/schemas/strategy-names';
import type { Command } from 'commander';
import { json } from './options';

export function addJourneyCommands(program: Command): void {
  const journey = program
    .command('journey')
    .description('test a system with several actors, each a state machine');

  journey
    .command('run')
    .description("walk a journey's actors together, and write its reports")
    .argument('<file>', 'the journey file')
    .option('--seed <number>', 'repeats an earlier walk')
    .option('--strategy <name>', STRATEGY_NAMES.join(', '))
    .option('--max-steps <number>', 'the step cap')
    .option('--max-time <duration>', 'the time cap, such as 90s')
    .option('--base-url <url>', 'where the system under test is')
    .option('--out <folder>', 'where the reports go', 'journey-results')
    .option('--headed', 'show the browser')
    .addOption(json())
    .action(async (file, options) =>
      (await import('../commands/journey-run')).journeyRun(file, options),
    );

  journey
    .command('check')
    .description('find the mistakes in a model, and in the names of the functions beside it')
    .argument('<model>', 'a model file, or its folder')
    .addOption(json())
    .action(async (model, options) =>
      (await import('../commands/journey-check')).journeyCheck(model, options),
    );
}
