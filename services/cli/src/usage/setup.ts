import { type Command, Option } from 'commander';
import { config, dataDir, json } from './options';

const url = (): Option =>
  new Option('--url <url>', "the API's public address (default: ROOKERY_PUBLIC_URL)");
const load = () => import('../commands/setup');

export function addSetupCommands(program: Command): void {
  program
    .command('init')
    .description('write rookery.yaml, and a .env with a fresh key; neither is ever overwritten')
    .argument('[folder]', 'where to write them', '.')
    .option('--admin <email...>', 'who administers Rookery')
    .option('--timezone <zone>', "the organisation's zone (default: this machine's)")
    .option('--url <url>', "the API's public address")
    .addOption(json())
    .action(async (folder, options) => (await import('../commands/init')).init(folder, options));

  const setup = program
    .command('setup')
    .description('make what a service needs to admit Rookery, for the jobs in rookery.yaml');
  const add = (name: string, description: string): Command =>
    setup.command(name).description(description).addOption(config()).addOption(json());

  add('slack', "print the Slack app's manifest")
    .addOption(url())
    .option(
      '--socket-mode',
      'for an API with no public address (default: if SLACK_APP_TOKEN is set)',
    )
    .action(async (options) => (await load()).setupSlack(options));

  add('azure', 'print what deploy/azure/create.sh is to create')
    .addOption(url())
    .action(async (options) => (await load()).setupAzure(options));

  add('teams', "write the Teams app's zip")
    .addOption(url())
    .option('--bot-id <guid>', "the app registration's id (default: BOT_ID)")
    .option('--app-version <x.y.z>', 'Teams takes an update only if this is higher', '1.0.0')
    .option('--privacy-url <url>', "your privacy notice (default: the API's address)")
    .option('--terms-url <url>', "your terms of use (default: the API's address)")
    .option('--out <file>', 'where to write it', 'rookery-teams.zip')
    .action(async (options) => (await load()).setupTeams(options));

  setup
    .command('discord')
    .description('print the link that adds the bot to a Discord server')
    .option('--app-id <id>', "the application's id (default: from DISCORD_BOT_TOKEN)")
    .addOption(json())
    .action(async (options) => (await import('../commands/setup-chat')).setupDiscord(options));

  setup
    .command('telegram')
    .description("print the Telegram bot's webhook, or register it")
    .addOption(url())
    .option('--register', 'tell Telegram, with TELEGRAM_BOT_TOKEN and TELEGRAM_WEBHOOK_SECRET')
    .addOption(json())
    .action(async (options) => (await import('../commands/setup-chat')).setupTelegram(options));

  add('github', "print the GitHub App's manifest, and a link that fills in GitHub's form")
    .addOption(url())
    .option('--org <name>', 'the organisation that will own it (default: from rookery.yaml)')
    .action(async (options) => (await load()).setupGitHub(options));

  setup
    .command('plane')
    .description('print the settings that track tasks in a Plane project')
    .argument('<address>', "the address of any of the project's pages")
    .addOption(json())
    .action(async (address, options) =>
      (await import('../commands/setup-plane')).setupPlane(address, options),
    );

  setup
    .command('daytona')
    .description("print the settings that run a repository's commands in Daytona")
    .argument('[snapshot]', "the snapshot that holds its toolchains (default: Daytona's own)")
    .option('--warm <count>', 'how many sandboxes of that snapshot to keep started')
    .addOption(json())
    .action(async (snapshot, options) =>
      (await import('../commands/setup-daytona')).setupDaytona(snapshot, options),
    );

  add('agents', 'print the command that installs the agent programs that the policy names').action(
    async (options) => (await load()).setupAgents(options),
  );

  program
    .command('doctor')
    .description('check the settings and every connection, changing nothing')
    .option('--env <file>', 'check the settings in this file')
    .addOption(config())
    .addOption(dataDir())
    .addOption(json())
    .action(async (options) => (await import('../commands/doctor')).doctor(options));
}
