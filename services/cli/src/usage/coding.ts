import type { Command } from 'commander';
import { agent, config, dataDir, json, parseNumber } from './options';

/** The flags that override a repository's settings. */
export function withTooling(command: Command): Command {
  return command
    .option('--setup <command>', 'installs dependencies')
    .option('--lint <command>', 'must pass')
    .option('--test <command>', 'must pass')
    .option('--allow-host <host...>', 'hosts that commands may reach')
    .addOption(agent())
    .option('--model <id>', 'the model that the agent runs on');
}

export function addCodingCommands(program: Command): void {
  withTooling(program.command('task'))
    .description(
      'turn a task into a pull request or a branch, starting a local stack if none is running',
    )
    .argument('<text>', 'what to do')
    .option(
      '--repo <path|name>',
      'a repository in the policy, or a checkout, which gains only a branch',
    )
    .option('--base <branch>', 'the branch to start from')
    .option('--dry-run', 'show the repository, commands and steps, and do nothing')
    .addOption(config())
    .addOption(dataDir())
    .addOption(json())
    .action(async (text, options) => (await import('../commands/task')).task(text, options));

  for (const [name, description] of [
    ['transcript', "print a task's transcript as JSON Lines"],
    ['patch', "print a task's changes, for git apply"],
  ] as const) {
    program
      .command(name)
      .description(description)
      .argument('<number>', "the task's number", parseNumber)
      .addOption(dataDir())
      .action(async (number, options) =>
        (await import('../commands/task-records'))[name](number, options),
      );
  }
}
