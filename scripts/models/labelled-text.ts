import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface LabelledText {
  text: string;
  label: boolean;
  /** Rows of one group always fall on the same side of a split. */
  group: string;
}

export interface Split {
  fitting: LabelledText[];
  measuring: LabelledText[];
}

export const FOLDS = 5;

const digest = (group: string): Buffer => createHash('sha256').update(group).digest();

export function foldOf({ group }: LabelledText): number {
  return digest(group).readUInt32BE(1) % FOLDS;
}

/** Holds back about a quarter, chosen by hash so that the order of the rows plays no part. */
function split(rows: LabelledText[]): Split {
  const isHeldBack = ({ group }: LabelledText): boolean => digest(group).readUInt8(0) % 4 === 0;
  return { fitting: rows.filter((row) => !isHeldBack(row)), measuring: rows.filter(isHeldBack) };
}

function readLines(...path: string[]): string[] {
  return readFileSync(join(...path), 'utf8')
    .split('\n')
    .filter(Boolean);
}

export function readEnronRequests(data: string): Split {
  return split(
    readLines(data, 'enron-requests', 'sentences.jsonl').map((line) => {
      const { text, request } = JSON.parse(line) as { text: string; request: boolean };
      return { text, label: request, group: text };
    }),
  );
}

export function readGithubIncivility(data: string): Split {
  return split(
    readLines(data, 'github-incivility', 'comments.jsonl').map((line) => {
      const row = JSON.parse(line) as { text: string; uncivil: boolean; thread: string | number };
      return { text: row.text, label: row.uncivil, group: String(row.thread) };
    }),
  );
}

/** GPL: for measuring only. */
export function readToxicReviews(data: string): LabelledText[] {
  return readLines(data, 'toxicr-code-review', 'comments.jsonl').map((line) => {
    const { text, toxic } = JSON.parse(line) as { text: string; toxic: boolean };
    return { text, label: toxic, group: text };
  });
}

/** GPL: for measuring only. Punctuation is removed, because it gives the label away. */
export function readMeetingRequests(data: string): LabelledText[] {
  return readLines(data, 'mrda-meeting-acts', 'val_set.txt').map((line) => {
    const [, text = '', basicTag, , fullTag] = line.trim().split('|');
    return {
      text: text.replace(/[?.!]/g, ''),
      label: basicTag === 'Q' || fullTag === 'co',
      group: text,
    };
  });
}
