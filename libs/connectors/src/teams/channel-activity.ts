import type { ChannelActivity, Place } from '@rookery/schemas';
import { isBot, messageBody, type TeamsActivity } from './activity';
import { plainWords } from './plain-text';

/** `where` is the message's thread in a channel, and `botId` is Rookery's own `28:…` id. */
export function readChannelActivity(
  activity: TeamsActivity,
  where: Place,
  botId: string,
): ChannelActivity | undefined {
  const { type, id, from, channelData, timestamp } = activity;
  if (!id || from.id === botId || !isStandard(channelData?.channel?.type)) return undefined;
  const { thread, ...channel } = where;
  const about = { place: thread === id ? channel : where, id };
  // It comes without the text, so even a deleted command is reported.
  if (type === 'messageDelete') return { type: 'delete', ...about };

  const body = messageBody(activity);
  // A message's id is the time of its posting.
  const time = Date.parse(timestamp ?? '') || Number(id);
  if (!time || body.mentions?.some((mentioned) => mentioned.id === botId)) return undefined;
  if (type === 'messageUpdate' && channelData?.eventType === 'editMessage') {
    return { type: 'edit', ...about, time, ...plainWords(body) };
  }
  // With a value, it is a card's submission, which nobody in the channel sees.
  if (type !== 'message' || activity.value) return undefined;
  const author = isBot(from.id) ? null : from.id;
  return { type: 'post', ...about, time, author, ...plainWords(body) };
}

/** Teams often leaves out the type of a standard channel. */
export function isStandard(channelType: string | null | undefined): boolean {
  return (channelType ?? 'standard').toLowerCase() === 'standard';
}
