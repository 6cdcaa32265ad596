import { MARKER, type Markup } from './embeds';

const TYPED_NAME = /(?<![^\s(*_])@rookery(?![\w@/-]|\.\w)/gi;
const GREETING =
  /^(?:(?:hi|hey|hello|hiya|yo|dear|ok|okay|please|pls|good|morning|afternoon|evening|there)\b|[\s,!*_])*$/i;
const REMOVED = '\uE000\uE001';

/** Removes every mention of the bot, with the comma or colon that addresses it. */
export function withoutBot(markup: Markup, botId: string | undefined): string {
  const text = markup.text.replace(TYPED_NAME, REMOVED);
  const guessed =
    botId === undefined && !text.includes(REMOVED) ? leadingMention(markup) : undefined;
  const id = botId ?? guessed?.id;

  return text
    .replace(MARKER, (marker, slot: string) => {
      const item = markup.embeds[Number(slot)];
      const isBot = item?.kind === 'mention' && (item === guessed || (id && item.id === id));
      return isBot ? REMOVED : marker;
    })
    .replace(/^ *\uE000\uE001 *[,:]? */gm, '')
    .replace(/ ?\uE000\uE001(?=[ ,.!?\n]|$)/g, '')
    .replaceAll(REMOVED, ' ');
}

/** The first mention, if it opens a line that does not continue a list. */
function leadingMention({ text, embeds }: Markup) {
  for (const { 1: slot, index } of text.matchAll(MARKER)) {
    const item = embeds[Number(slot)];
    if (item?.kind !== 'mention') continue;
    const before = text.slice(0, index);
    const line = before.slice(before.lastIndexOf('\n') + 1);
    return GREETING.test(line) && !before.trimEnd().endsWith(':') ? item : undefined;
  }
  return undefined;
}
