import { type Command, Option } from 'commander';
import { dataDir, json } from './options';

const governing = (): Promise<typeof import('../commands/analytics')> =>
  import('../commands/analytics');
const admin = (): Option =>
  new Option('--admin <address>', 'who you are, for the audit log (default: the only admin)');
const mode = (description: string): Option =>
  new Option('--mode <mode>', description).choices(['aggregate', 'detailed']).default('aggregate');

export function addAnalyticsCommands(program: Command): void {
  program
    .command('analyze')
    .description('report on a chat export, with no stack and nothing stored')
    .argument('<path>', 'a Slack export (zip or folder), a Telegram Desktop export, or JSON Lines')
    .addOption(mode('detailed also points to the threads that are stuck'))
    .option('--messages', 'also show how each message was read')
    .option('--html <file>', 'also write the report as a page with charts')
    .option('--timezone <zone>', "the team's zone, also for times that name none (default: UTC)")
    .option('--friction', 'add the friction trend, the least accurate signal')
    .addOption(json())
    .action(async (path, options) => (await import('../commands/analyze')).analyze(path, options));

  program
    .command('import')
    .description('load a chat export into the service, for the channels that are enabled')
    .argument('<path>', 'whatever "analyze" reads')
    .addOption(dataDir())
    .addOption(json())
    .action(async (path, options) =>
      (await import('../commands/import')).importExport(path, options),
    );

  const analytics = program
    .command('analytics')
    .description('govern what analytics reads and keeps');
  analytics
    .command('status')
    .description('list the channels that are read, and the deletions that are pending')
    .addOption(dataDir())
    .addOption(json())
    .action(async (options) => (await governing()).status(options));

  analytics
    .command('terms')
    .description('print the acceptable-use terms')
    .option('--accept', 'accept them')
    .addOption(admin())
    .addOption(dataDir())
    .action(async (options) => (await governing()).terms(options));

  analytics
    .command('enable')
    .description('admit channels that exist only in exports (a live one is enabled in its chat)')
    .argument('<channel...>', 'their names in the exports')
    .requiredOption('--team <name>', 'a team in the policy')
    .addOption(mode('detailed also stores the messages'))
    .addOption(admin())
    .addOption(dataDir())
    .action(async (names, options) => (await governing()).enable(names, options));

  analytics
    .command('disable')
    .description('stop reading channels, live or imported')
    .argument('<channel...>', 'their names or ids')
    .addOption(admin())
    .addOption(dataDir())
    .action(async (names, options) => (await governing()).disable(names, options));

  analytics
    .command('export')
    .description('print all that is stored, as JSON Lines')
    .addOption(admin())
    .addOption(dataDir())
    .action(async (options) => (await governing()).exportAll(options));

  analytics
    .command('delete')
    .description('pause a team now, and delete its data in 30 days')
    .argument('[team...]')
    .option('--all', 'every team')
    .option('--cancel', 'call the deletion off, and read again')
    .addOption(admin())
    .addOption(dataDir())
    .action(async (teams, options) => (await governing()).deleteTeams(teams, options));
}
