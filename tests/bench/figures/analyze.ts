import { teamChat } from '@rookery/simulator';
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { inScratchFolder, timeCommand } from '../rig/command';

/** `rookery analyze` on a month of many made-up teams, as JSON Lines. */
export function measureAnalyze(messages: number) {
  return inScratchFolder(async (folder) => {
    await pipeline(lines(messages), createWriteStream(join(folder, 'chat.jsonl')));
    const ran = await timeCommand(folder, ['analyze', 'chat.jsonl', '--json']);
    const read = ran.status === 0 && JSON.parse(ran.stdout).counts.read;
    if (read !== messages) throw new Error(`Of ${messages} messages, read ${read}. ${ran.stderr}`);
    const { seconds, peakMb } = ran;
    return { messages, seconds, perSecond: Math.round(messages / seconds), peakMb };
  });
}

function* lines(wanted: number): Generator<string> {
  const end = Date.parse('2026-07-01');
  for (let team = 0, left = wanted; left > 0; team++) {
    const people = Array.from({ length: 12 }, (_, n) => `person${n}-of-${team}`);
    const month = teamChat({ people, end, seed: team }).slice(0, left);
    left -= month.length;
    yield month
      .map(
        (message) => `${JSON.stringify({ ...message, channel: `${message.channel}-${team}` })}\n`,
      )
      .join('');
  }
}
