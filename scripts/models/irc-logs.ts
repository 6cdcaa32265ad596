import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { LinkableMessage } from '../../libs/rules/src/analytics/classifiers';
import { scoreMatches, type Scores } from './scores';

export interface LogLine extends LinkableMessage {
  /** A join, a leave or a rename. */
  isNotice: boolean;
  /** Its own id if it starts a conversation; empty on the unlabelled lines that give context. */
  parents: string[];
}

export type Log = LogLine[];

const HALF_DAY_MINUTES = 12 * 60;

function readLog(textPath: string): Log {
  let minutes = 0;
  const lines = readFileSync(textPath, 'utf8').trimEnd().split('\n');
  const log = lines.map((line, index): LogLine => {
    const spoken = /^\[(\d\d):(\d\d)\] +(?:<([^>]+)>|\* (\S+)) ?([^]*)/.exec(line);
    const [, hour, minute, nick, actor, text = line] = spoken ?? [];
    if (spoken) {
      // The clocks have no date, and some count 12 hours.
      const step = (Number(hour) * 60 + Number(minute) - minutes) % HALF_DAY_MINUTES;
      minutes += (step + HALF_DAY_MINUTES) % HALF_DAY_MINUTES;
    }
    const [id, author, time] = [String(index), nick ?? actor ?? '', minutes * 60_000];
    return { id, author, time, text, isNotice: !spoken, parents: [] };
  });

  const labels = readFileSync(textPath.replace('.ascii.', '.annotation.'), 'utf8');
  for (const label of labels.trim().split('\n')) {
    const ends = label.trim().split(/\s+/, 2).map(Number);
    log[Math.max(...ends)]?.parents.push(String(Math.min(...ends)));
  }
  return log;
}

export function readLogs(data: string, part: 'train' | 'dev'): Log[] {
  const folder = join(data, 'irc-disentanglement', part);
  return readdirSync(folder)
    .filter((name) => name.endsWith('.ascii.txt'))
    .sort()
    .map((name) => readLog(join(folder, name)));
}

/** The corpus's link metric: pairs pooled over the logs, with starts and notices as self-links. */
export function scoreLinks(
  logs: readonly Log[],
  createLinker: () => { link(line: LogLine): string | null },
): Scores {
  const total = { hits: 0, predicted: 0, labelled: 0, starts: 0, linkedStarts: 0 };
  for (const log of logs) {
    const linker = createLinker();
    for (const line of log) {
      const parent = linker.link(line) ?? line.id;
      if (line.parents.length === 0) continue;
      total.predicted++;
      total.labelled += line.parents.length;
      if (line.parents.includes(parent)) total.hits++;
      if (line.isNotice || !line.parents.includes(line.id)) continue;
      total.starts++;
      if (parent !== line.id) total.linkedStarts++;
    }
  }
  return {
    ...scoreMatches(total.hits, total.predicted, total.labelled),
    // Of the people's messages that start a conversation, those taken for a reply.
    falsePositiveRate: (100 * total.linkedStarts) / total.starts,
  };
}
