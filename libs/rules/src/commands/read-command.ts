import type { Command, MessageBody } from '@rookery/schemas';
import type { CommandContext } from './context';
import { readAnalytics } from './intents/analytics';
import { readBacklog } from './intents/backlog';
import { readCancel } from './intents/cancel';
import { readChange } from './intents/change';
import { readCodeTask } from './intents/code';
import { readHelp } from './intents/help';
import { readPlans } from './intents/plans';
import { readStatus } from './intents/status';
import { MAX_HTML_LENGTH, MAX_PEOPLE, MAX_TEXT_LENGTH } from './limits';
import { readMarkup } from './markup/read-markup';
import { ask, questions, Unclear } from './questions';
import { tokenize } from './tokens/tokenize';

/**
 * Reads what a message asks for: markup → tokens → clauses → a command.
 * A change needs every person in the message to have a known role; any doubt becomes a question.
 */
export function readCommand(body: MessageBody, context: CommandContext): Command {
  try {
    if (body.text.length > MAX_TEXT_LENGTH) ask(questions.tooLong(MAX_TEXT_LENGTH));
    if ((body.html ?? '').length > MAX_HTML_LENGTH) ask(questions.tooLong(MAX_HTML_LENGTH));

    const markup = readMarkup(body);
    if (markup.text.length > MAX_TEXT_LENGTH) ask(questions.tooLong(MAX_TEXT_LENGTH));

    const message = tokenize(markup);
    const command =
      readAnalytics(message) ??
      readBacklog(message) ??
      readHelp(message) ??
      readCancel(message) ??
      readStatus(message) ??
      readPlans(message) ??
      readCodeTask(message, context) ??
      readChange(message, context);
    if ('people' in command && command.people.length > MAX_PEOPLE) ask(questions.tooManyPeople);
    return command;
  } catch (error) {
    if (error instanceof Unclear) return { intent: 'unclear', question: error.message };
    throw error;
  }
}

/** The message as a person reads it, without the bot's name, quotes or struck-out words. */
export function plainText(body: MessageBody): string {
  return tokenize(readMarkup(body)).text;
}
