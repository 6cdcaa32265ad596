import type { Command, MessageBody } from '@rookery/schemas';
import { readCommand, type CommandContext } from '..';

export const context: CommandContext = {
  now: Date.parse('2026-11-04T10:00:00+01:00'), // A Wednesday.
  timezone: 'Europe/Berlin',
  teams: [
    { name: 'Design', aliases: ['ux'] },
    { name: 'Design Systems', aliases: [] },
    { name: 'Sales', aliases: [] },
    { name: 'Research and Development', aliases: ['R&D'] },
  ],
};

/** Reads a Teams message to the bot, or any body. */
export function read(message: string | MessageBody): Command {
  const body: MessageBody =
    typeof message === 'string'
      ? { platform: 'teams', text: `<at>Rookery</at> ${message}` }
      : message;
  return readCommand(body, context);
}

/** A command in a few words, such as "add ann @U1", with the usual test domain left off. */
export function gist(command: Command): string {
  const people = 'people' in command ? command.people : [];
  const names = people.map((person) =>
    'email' in person ? person.email.replace(/@co\.test$/, '') : `@${person.mention}`,
  );
  const number = 'number' in command ? [`#${command.number}`] : [];
  return [command.intent, ...names, ...number].join(' ');
}

/** Rows of `message => expected`, in which "ann@" is short for ann@co.test and "⏎" is a new line. */
export function table(rows: string): [message: string, expected: string][] {
  return rows
    .trim()
    .split('\n')
    .map((row) => {
      const [message = '', expected = ''] = row.trim().split(' => ');
      return [message.replace(/(?<=\w)@(?![\w<])/g, '@co.test').replaceAll('⏎', '\n'), expected];
    });
}
