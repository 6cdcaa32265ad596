import { Command, Option } from 'commander';
import { addAccessCommands } from './access';
import { addAnalyticsCommands } from './analytics';
import { addCodingCommands } from './coding';
import { addFleetCommands } from './fleet';
import { addJourneyCommands } from './journeys';
import { agent, config, dataDir, json, parsePort } from './options';
import { addPlanCommands } from './plans';
import { addSetupCommands } from './setup';
import { addRemoteCommands } from './remote';

// Each command is loaded when it is chosen, so that a quick one does not wait for the servers' SDKs.
export const program = new Command('rookery')
  .description('Turns Teams and Slack messages into durable workflows.')
  .showHelpAfterError('Add --help to see the usage.')
  .exitOverride();

program
  .command('dev')
  .description('run everything locally, simulating each service that has no credentials in .env')
  .option('--port <port>', "the API's port (default: 3978, or another if that is busy)", parsePort)
  .option('--data-dir <folder>', 'where data is kept across restarts', '.rookery-data')
  .option('--sample', 'fill it with made-up activity, played through the webhooks')
  .addOption(config())
  .action(async (options) => (await import('../commands/dev')).dev(options));

program
  .command('demo')
  .description('play each job on a throw-away stack, and check what came of it')
  .addOption(agent())
  .addOption(json())
  .action(async (options) => (await import('../commands/demo')).demo(options));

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
  .action(async (texts, options) => (await import('../commands/explain')).explain(texts, options));

addSetupCommands(program);
addCodingCommands(program);
addPlanCommands(program);
addFleetCommands(program);
addAnalyticsCommands(program);
addJourneyCommands(program);
addRemoteCommands(program);
addAccessCommands(program);

program
  .command('api')
  .description('run the API (production: reads the environment, simulates nothing)')
  .action(async () => (await import('../commands/serve')).serve('api'));

program
  .command('worker')
  .description('run a worker (production: reads the environment, simulates nothing)')
  .addOption(
    new Option('--queues <name...>', 'what to work on (default: all)').choices(['main', 'coding']),
  )
  .addOption(new Option('--checkout-queue <name>').hideHelp())
  .action(async ({ queues, checkoutQueue }) =>
    (await import('../commands/serve')).serve('worker', queues, checkoutQueue),
  );

program
  .command('migrate')
  .description("update the database, and set up Temporal's search attributes and Schedules")
  .action(async () => (await import('../commands/migrate')).migrate());

program
  .command('reseal')
  .description('re-encrypt the database under the first key, and say whether the others can go')
  .addOption(dataDir())
  .addOption(json())
  .action(async (options) => (await import('../commands/reseal')).reseal(options));

program
  .command('inbox')
  .description('list the events that could not be dispatched')
  .option('--retry', 'put them all back in line')
  .addOption(dataDir())
  .addOption(json())
  .action(async (options) => (await import('../commands/inbox')).inbox(options));

program
  .command('schema')
  .description('print the JSON Schema of rookery.yaml')
  .option('--markdown', 'print the reference of all settings instead')
  .action(async ({ markdown }) => {
    const { policyJsonSchema, settingsReference } = await import('@rookery/schemas');
    console.log(markdown ? settingsReference() : JSON.stringify(policyJsonSchema(), null, 2));
  });
