import type { Command } from 'commander';
import { dataDir, json } from './options';

export function addAccessCommands(program: Command): void {
  program
    .command('sign-in-link')
    .description('make a one-time link to the console (needs the database)')
    .argument('<email>', 'someone who has a role in the policy')
    .addOption(dataDir())
    .addOption(json())
    .action(async (email, options) =>
      (await import('../commands/sign-in-link')).signInLink(email, options),
    );
}
