import type { Command } from 'commander';
import { agent, parseNumber } from './options';
import { remoteCommand } from './remote';

const NAME = ['<name>', "the agent's name"] as const;
const REQUEST = ['<number>', "the request's number", parseNumber] as const;
const load = () => import('../commands/fleet');

export function addFleetCommands(program: Command): void {
  const fleet = program.command('fleet').description('run several agents at once');
  const command = (name: string, description: string): Command =>
    remoteCommand(fleet, name, description);
  const withPlace = (base: Command): Command =>
    base
      .option('--repo <name>', 'a repository in rookery.yaml')
      .option('--dir <folder>', 'confine its changes to this folder of the repository');

  command('list', 'list every running agent, and those of the fleet that have ended').action(
    async (options) => (await load()).list(options),
  );

  withPlace(command('create', 'start an agent'))
    .argument('<task>', 'what it should do')
    .option('--interactive', 'have it stay for further messages')
    .option('--name <name>', 'default: one like swift-fox')
    .addOption(agent())
    .action(async (text, options) => (await load()).create(text, options));

  command('message', 'send an agent a message, which it reads at its next step')
    .argument(...NAME)
    .argument('<text>', 'the message')
    .action(async (name, text, options) =>
      (await load()).direct('messageAgent', { params: { name }, body: { text } }, options),
    );

  for (const [verb, description] of [
    ['suspend', 'hold an agent before its next step'],
    ['resume', 'let a suspended agent go on'],
    ['restart', 'start an agent again, with its files and a new conversation'],
    ['kill', 'end an agent'],
    ['purge', "erase an ended agent's name, conversations and stored files"],
  ] as const) {
    command(verb, description)
      .argument(...NAME)
      .action(async (name, options) =>
        (await load()).direct(`${verb}Agent`, { params: { name } }, options),
      );
  }

  command('rename', 'rename an agent')
    .argument(...NAME)
    .argument('<new-name>', 'letters, digits and hyphens')
    .action(async (name, to, options) =>
      (await load()).direct('renameAgent', { params: { name }, body: { to } }, options),
    );

  withPlace(command('move', 'move an agent, keeping its conversation'))
    .argument(...NAME)
    .action(async (name, options) => (await load()).move(name, options));

  command('queue', 'show the oldest question or permission request that waits').action(
    async (options) => (await load()).queue(options),
  );

  command('allow', 'let an agent run the command that it asked to, once')
    .argument(...REQUEST)
    .action(async (number, options) => (await load()).answer('allow', number, undefined, options));

  for (const [verb, description, ...text] of [
    ['deny', 'refuse a command', '[reason]', 'told to the agent'],
    ['answer', "answer an agent's question", '<text>', 'the answer'],
  ] as const) {
    command(verb, description)
      .argument(...REQUEST)
      .argument(text[0], text[1])
      .action(async (number, words, options) =>
        (await load()).answer(verb, number, words, options),
      );
  }

  command('shared', "show what agents share, and people's context for them").action(
    async (options) => (await load()).shared(options),
  );

  for (const [kind, argument, description] of [
    ['note', '<text>', 'give the agents on a repository a note'],
    ['page', '<url>', 'give them a page from a host in fleet.pageHosts'],
  ] as const) {
    command(kind, description)
      .argument('<repository>')
      .argument(argument)
      .action(async (repository, content, options) =>
        (await load()).direct('addSharedContext', { body: { kind, repository, content } }, options),
      );
  }

  command('forget', 'remove a note or a page')
    .argument('<number>', 'its number', parseNumber)
    .action(async (number, options) =>
      (await load()).direct('removeSharedContext', { params: { number } }, options),
    );
}
