import { REQUEST_STATES, TASK_STATES } from '@rookery/schemas/api/states';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { dataDir, json, parseNumber } from './options';

const WHICH_ROOKERY = `
Calls the API at ROOKERY_URL with ROOKERY_TOKEN. Without those, it finds the
local stack and acts as its admin.`;

const limit = (): Option =>
  new Option('--limit <count>', 'the most to list').argParser(parseCount).default(50);
const state = (choices: readonly string[]): Option =>
  new Option('--state <state>', 'only those in this state').choices(choices);
const parseNumbers = (text: string, earlier: number[] = []): number[] => [
  ...earlier,
  parseNumber(text),
];

export function remoteCommand(parent: Command, name: string, description: string): Command {
  return parent
    .command(name)
    .description(description)
    .option('--as <email>', 'on a local stack, act as this person')
    .addOption(dataDir())
    .addOption(json())
    .addHelpText('after', WHICH_ROOKERY);
}

/** The commands that use the REST API. */
export function addRemoteCommands(program: Command): void {
  const command = (name: string, description: string): Command =>
    remoteCommand(program, name, description);

  command('requests', 'list membership requests, newest first')
    .addOption(state([...REQUEST_STATES, 'blocked']))
    .option('--team <name>', "only this team's")
    .option('--search <text>', 'part of the name or address of the person, or of who asked')
    .addOption(limit())
    .action(async (options) => (await import('../commands/requests')).requests(options));

  command('approve', "approve requests, as far as their teams' policy lets you")
    .argument('<number...>', "the requests' numbers", parseNumbers)
    .action(async (numbers, options) =>
      (await import('../commands/requests')).decide('approve', numbers, options),
    );

  command('reject', "reject requests, as far as their teams' policy lets you")
    .argument('<number...>', "the requests' numbers", parseNumbers)
    .option('--reason <text>', 'told to whoever asked')
    .action(async (numbers, options) =>
      (await import('../commands/requests')).decide('reject', numbers, options),
    );

  command('tasks', 'list coding tasks, newest first')
    .addOption(state(TASK_STATES))
    .addOption(limit())
    .action(async (options) => (await import('../commands/tasks')).tasks(options));

  command('logs', "print a task's transcript")
    .argument('<number>', "the task's number", parseNumber)
    .option('-f, --follow', 'go on until the task ends')
    .action(async (number, options) => (await import('../commands/tasks')).logs(number, options));

  command('channels', 'list the channels that analytics reads').action(async (options) =>
    (await import('../commands/channels')).channels(options),
  );

  command('audit', 'list the audit log, newest first')
    .option('--job <job>', 'such as membership, coding, analytics or access')
    .option('--action <action>', 'such as approve or sign-in')
    .option('--actor <email>', 'only what this person did')
    .option('--number <number>', 'only about this request, task or report', parseNumber)
    .addOption(limit())
    .addOption(new Option('--csv', 'export every match as CSV').conflicts(['json', 'limit']))
    .action(async (options) => (await import('../commands/audit')).audit(options));
}

function parseCount(text: string): number {
  if (/^[1-9]\d{0,5}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a number from 1 to 999999.');
}
