import type { MessageBody } from '@rookery/schemas';
import { withoutBot } from './bot';
import type { Markup } from './embeds';
import { readSlack } from './slack';
import { readTeams } from './teams';

// A code block is matched only to be kept. "> 12 |" marks the failing line in a pasted trace.
const CODE_OR_QUOTE = /(```[^]*?```)|^[ \t]*>(?:>>[^]*|(?! *\d+ \|).*\n?)/gm;
const STRUCK = /(?<![^\s*_(,;:])(~~?)(?![\s~])[^~\n]+(?<!\s)\1(?![^\s*_).,;:!?]) ?/g;

/** Reduces a platform's markup to what the sender said to the bot in their own words. */
export function readMarkup(body: MessageBody): Markup {
  const hasTokens = body.platform !== 'teams' && body.platform !== 'console';
  const { text, embeds } = hasTokens ? readSlack(body.text) : readTeams(body);
  const ownWords = text.replace(CODE_OR_QUOTE, '$1').replace(STRUCK, '');
  // Teams tags carry no ids, so without entities there is nothing to compare the bot's id with.
  const botId = hasTokens || body.mentions ? body.botId : undefined;
  return { text: withoutBot({ text: ownWords, embeds }, botId).trim(), embeds };
}
