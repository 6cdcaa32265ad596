import { clip, MAX_ACCESS_DAYS, MAX_PEOPLE } from './limits';

/** Ends the reading of a message from any depth. `readCommand` turns it into an answer. */
export class Unclear extends Error {}

export function ask(question: string): never {
  throw new Unclear(question);
}

const quote = (words: string) => `"${clip(words.replace(/\s+/g, ' '), 80)}"`;
const EXAMPLE = '"add name@example.com"';
const LIMIT_EXAMPLES = '"for 2 weeks", "until Friday" or "until 15 Jan"';

/** Everything Rookery asks back, as plain text. Each one says how to rephrase. */
export const questions = {
  notUnderstood: `I'm not sure what you'd like me to do. Try ${EXAMPLE}, or say "help".`,
  tooLong: (limit: number): string =>
    `That is too long for me. Could you keep it within ${limit.toLocaleString('en')} characters?`,
  tooManyPeople: `I can take ${MAX_PEOPLE} people at most in one message. Could you split the list?`,
  unreadableMarkup: `That message has formatting I can't read safely. Could you retype it as plain text?`,

  who: (verb: string): string =>
    `Who should I ${verb}? Put their address or @mention right after the verb, like "${verb} name@example.com".`,
  notAPerson: (words: string): string =>
    `Is ${quote(words)} another person? If so, give their address or @mention. If it is the reason, put "because" before it.`,
  badAddress: (words: string): string =>
    `${quote(words)} doesn't look like a full address or a real @mention. Could you check it and ask again?`,
  misleadingLink: (label: string): string =>
    `The link ${quote(label)} leads somewhere other than it shows. Could you type the address you mean?`,
  unknownMention: (name: string): string =>
    `I can't tell who ${quote(name)} is. Could you give their address instead?`,
  group: (name: string): string =>
    `${quote(name)} isn't one person, and I don't expand groups. Could you list each person?`,
  strayPerson: (name: string): string =>
    `Is ${quote(name)} part of this request? List everyone right after the verb, and send different teams or end dates separately.`,
  lastPerson: (words: string): string =>
    `Is the last person part of this request? I can't tell from ${quote(words)}. Put "cc" before anyone who isn't.`,

  notAnOrder: `I haven't changed anything. If you want a change, say it directly, like ${EXAMPLE} or "remove name@example.com".`,
  hedged: (words: string): string =>
    `You wrote ${quote(words)}, so I haven't changed anything. To go ahead, send just the request; to withdraw an earlier one, say "cancel" and its number.`,
  deferred: (words: string): string =>
    `I can't schedule a change (${quote(words)}): it happens once approved. Could you ask without that, or when it is due?`,
  unknownWords: (words: string): string =>
    `What does ${quote(words)} mean here? Give each person's address or @mention, and put "because" before a reason.`,
  membersOnly: `I can only add and remove ordinary members, not set roles. If that will do, ask again without the role.`,
  oneChange: `Could you send that as separate messages, one for each thing to do, like ${EXAMPLE}, then "remove other@example.com"?`,
  differentTerms: `I can take one team and one end date in a message. Could you send each separately, or put the shared one before the list?`,
  whichTeam: (name: string, example: string): string =>
    `Which team is this for? Name it right after the people, like "${example} ${name}" or "${example} this team".`,

  unreadableLimit: (words: string): string =>
    `When should the access end? I can't be sure from ${quote(words)}. Put ${LIMIT_EXAMPLES} after the people, or leave it out for lasting access.`,
  pastLimit: (words: string): string =>
    `With ${quote(words)} the access would already be over. When should it end? Try ${LIMIT_EXAMPLES}.`,
  longLimit: `Timed access can last ${MAX_ACCESS_DAYS} days at most. Could you pick an earlier end, or leave it out for lasting access?`,
  timedRemoval: `A removal happens once approved and has no end date. Could you ask again without the time?`,

  whichRequest: (verb: string): string =>
    `Which request do you mean? Give one number in each message, like "${verb} 12".`,
};
