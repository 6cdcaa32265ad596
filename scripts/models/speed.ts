import { cpus } from 'node:os';
import {
  readFriction,
  readTraits,
  ReplyLinker,
  type LinkableMessage,
} from '../../libs/rules/src/analytics/classifiers';
import { readLogs } from './irc-logs';

const ROUNDS = 5;

/** Processor time, not the clock's, so that other work on the machine disturbs it less. */
function medianMicroseconds(
  messages: LinkableMessage[],
  prepare: () => (message: LinkableMessage) => unknown,
): number {
  const rounds = Array.from({ length: ROUNDS }, () => {
    const classify = prepare();
    const start = process.cpuUsage();
    for (const message of messages) classify(message);
    const { user, system } = process.cpuUsage(start);
    return (user + system) / messages.length;
  });
  return rounds.sort((a, b) => a - b)[Math.floor(ROUNDS / 2)] ?? NaN;
}

export function main(data: string): void {
  const messages = readLogs(data, 'train')
    .flat()
    .filter(({ isNotice }) => !isNotice)
    .slice(0, 50_000);
  const meanLength = messages.reduce((sum, { text }) => sum + text.length, 0) / messages.length;
  console.log(`${messages.length} messages of ${meanLength.toFixed(0)} characters on average`);
  console.log(`${cpus()[0]?.model}, Node ${process.versions.node}`);

  const costs = {
    readTraits: medianMicroseconds(messages, () => (message) => readTraits(message.text)),
    readFriction: medianMicroseconds(messages, () => (message) => readFriction(message.text)),
    ReplyLinker: medianMicroseconds(messages, () => {
      const linker = new ReplyLinker();
      return (message) => linker.link(message);
    }),
  };
  for (const [name, cost] of Object.entries(costs)) console.log(`${name}: ${cost.toFixed(1)} µs`);
}
