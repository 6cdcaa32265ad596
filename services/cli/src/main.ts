import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';

// Each command is loaded when it is chosen, so that a quick one does not wait for the servers' SDKs.
const program = new Command('rookery')
  .description('Turns Teams and Slack messages into durable workflows.')
  .showHelpAfterError('Add --help to see the usage.')
  .exitOverride();

const json = (): Option => new Option('--json', 'print one JSON document and nothing else');
const config = (): Option =>
  new Option('--config <file>', 'the policy file (default: ./rookery.yaml, if there is one)');
const dataDir = (): Option =>
  new Option(
    '--data-dir <folder>',
    "the local stack's data (default: ./.rookery-data if it exists)",
  );

program
  .command('dev')
  .description('run everything locally, simulating each service that has no credentials in .env')
  .option('--port <port>', "the API's port (default: 3978, or another if that is busy)", parsePort)
  .option('--data-dir <folder>', 'where data is kept across restarts', '.rookery-data')
  .addOption(config())
  .action(async (options) => (await import('./commands/dev')).dev(options));

program
  .command('demo')
  .description('play each job on a throw-away stack, and check what came of it')
  .addOption(json())
  .action(async (options) => (await import('./commands/demo')).demo(options));

program
  .command('explain')
  .description('show how Rookery would read a message, without doing anything')
  .argument('<text...>', 'one message for each argument')
  .addOption(
    new Option('--platform <name>', 'whose markup the text is in')
      .choices(['teams', 'slack'])
      .default('teams'),
  )
  .addOption(config())
  .addOption(json())
  .action(async (texts, options) => (await import('./commands/explain')).explain(texts, options));

program
  .command('analyze')
  .description('report on a chat export, with no stack and nothing stored')
  .argument('<path>', 'a Slack export (zip or folder), a Telegram Desktop export, or JSON Lines')
  .addOption(
    new Option('--mode <mode>', 'detailed also points to the threads that are stuck')
      .choices(['aggregate', 'detailed'])
      .default('aggregate'),
  )
  .option('--messages', 'also show how each message was read')
  .option('--html <file>', 'also write the report as a page with charts')
  .option('--timezone <zone>', "the team's zone, also for times that name none (default: UTC)")
  .option('--friction', 'add the friction trend, the least accurate signal')
  .addOption(json())
  .action(async (path, options) => (await import('./commands/analyze')).analyze(path, options));

program
  .command('task')
  .description(
    'turn a task into a pull request or a branch, starting a local stack if none is running',
  )
  .argument('<text>', 'what to do')
  .option(
    '--repo <path|name>',
    'a repository in the policy, or a checkout, which gains only a branch',
  )
  .option('--base <branch>', 'the branch to start from')
  .option('--setup <command>', 'installs dependencies')
  .option('--lint <command>', 'must pass')
  .option('--test <command>', 'must pass')
  .option('--allow-host <host...>', 'hosts that commands may reach')
  .option('--dry-run', 'show the repository, commands and steps, and do nothing')
  .addOption(config())
  .addOption(dataDir())
  .addOption(json())
  .action(async (text, options) => (await import('./commands/task')).task(text, options));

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
      (await import('./commands/task-records'))[name](number, options),
    );
}

program
  .command('api')
  .description('run the API (production: reads the environment, simulates nothing)')
  .action(async () => (await import('./commands/serve')).serve('api'));

program
  .command('worker')
  .description('run a worker (production: reads the environment, simulates nothing)')
  .addOption(
    new Option('--queues <name...>', 'what to work on (default: all)').choices(['main', 'coding']),
  )
  .action(async ({ queues }) => (await import('./commands/serve')).serve('worker', queues));

program
  .command('inbox')
  .description('list the events that could not be dispatched')
  .option('--retry', 'put them all back in line')
  .addOption(dataDir())
  .addOption(json())
  .action(async (options) => (await import('./commands/inbox')).inbox(options));

program
  .command('schema')
  .description('print the JSON Schema of rookery.yaml')
  .action(async () =>
    console.log(JSON.stringify((await import('@rookery/schemas')).policyJsonSchema(), null, 2)),
  );

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('A port is a number from 1 to 65535.');
}

function parseNumber(text: string): number {
  if (/^#?\d{1,9}$/.test(text)) return Number(text.replace('#', ''));
  throw new InvalidArgumentError('Give a number, such as 12.');
}

function exitStatusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2; // It has been printed.
  console.error(error instanceof Error ? error.message : error);
  return error instanceof Error && error.name === 'InputError' ? 2 : 1;
}

try {
  await program.parseAsync();
} catch (error) {
  // Not exitCode: a half-started service may still hold connections open.
  process.exit(exitStatusOf(error));
}
