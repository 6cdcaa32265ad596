import type { Log, LogLine } from './irc-logs';
import type { Random } from './random';

const MINUTE = 60_000;
const MAX_CONVERSATION = 10;
const KEEPS_NAME = 0.25;
const ASIDE = 0.25;

function conversationsOf(log: Log): LogLine[][] {
  const conversationOf = new Map<string, LogLine[]>();
  for (const line of log) {
    const [parent] = line.parents;
    if (line.isNotice || parent === undefined) continue;
    const conversation = parent === line.id ? [] : conversationOf.get(parent);
    if (!conversation || conversation.length === MAX_CONVERSATION) continue;
    conversation.push(line);
    conversationOf.set(line.id, conversation);
  }
  return [...new Set(conversationOf.values())];
}

/**
 * Replays a busy log as a team's channel might run: one conversation at a time, with gaps of
 * minutes or hours, few names, and remarks that answer nothing. Without these examples the network
 * learns that nobody ever answers after ten minutes, or without saying to whom.
 */
export function asQuietChannel(log: Log, random: Random): Log {
  const authors = new Set(log.map(({ author }) => author.toLowerCase()));
  const withoutName = (text: string): string =>
    text.replace(/^([^\s:,]+)[\s:,]+/, (opening, name: string) =>
      authors.has(name.toLowerCase()) ? '' : opening,
    );
  const remarks = random.shuffled(
    log.filter(({ text, parents }) => parents.length > 0 && /^[^?=]{25,}$/.test(text)),
  );

  const quiet: Log = [];
  let time = 0;
  const start = (line: LogLine): void => {
    time += random.logUniform(2, 4500) * MINUTE;
    quiet.push({ ...line, time, text: withoutName(line.text), parents: [line.id] });
  };
  for (const [opener, ...replies] of random.shuffled(conversationsOf(log))) {
    if (opener) start(opener);
    for (const [position, line] of replies.entries()) {
      time += random.logUniform(0.2, position === 0 ? 4500 : 90) * MINUTE;
      const text = random.next() < KEEPS_NAME ? line.text : withoutName(line.text);
      quiet.push({ ...line, time, text });
    }
    const remark = random.next() < ASIDE ? remarks.pop() : undefined;
    if (remark) start({ ...remark, id: `aside ${remark.id}` });
  }
  return quiet;
}
