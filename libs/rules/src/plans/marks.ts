import type { Criterion, Mark, PlanTask, PlanTaskRef } from '@rookery/schemas';
import { decode, encode } from './encoding';
import { tidy } from './lines';
import { findTask, linesOf, parsePlan } from './parse';

const LONGEST_REASON = 300;

type Texts = Pick<Criterion, 'text'>[];

function repeatOf(criteria: Texts, index: number): number {
  return criteria.slice(0, index).filter(({ text }) => text === criteria[index]?.text).length;
}

export function markOn(marks: Mark[], criteria: Texts, index: number): Mark | undefined {
  return marks.find(
    ({ criterion, repeat }) =>
      criterion === criteria[index]?.text && repeat === repeatOf(criteria, index),
  );
}

/**
 * What an agent's copy of a plan claims for its task. Only ticks and blocks on the task's own
 * criteria count. `strayed` says that it changed anything else.
 */
export function readMarks(
  ref: PlanTaskRef,
  before: string,
  after: string,
): { marks: Mark[]; strayed: boolean } {
  const [was = [], now = []] = [before, after].map(
    (text) => findTask(parsePlan(ref.file, text), ref)?.criteria,
  );
  const pairs = pairUp(was, now);
  const marks = was.flatMap((criterion, index): Mark[] => {
    const edited = pairs.get(criterion);
    const mark = { criterion: criterion.text, repeat: repeatOf(was, index) };
    if (edited?.blocked) return [{ ...mark, blockedBy: reasonIn(edited, criterion) }];
    return edited?.ticked && !criterion.ticked ? [mark] : [];
  });

  const rest = (text: string, criteria: Iterable<Criterion>): string => {
    const taken = new Set([...criteria].map(({ line }) => line));
    const others = linesOf(text).filter((_, index) => !taken.has(index + 1));
    return others.map(tidy).filter(Boolean).join('\n');
  };
  const unticked = [...pairs].some(([a, b]) => a.ticked && !b.ticked && !b.blocked);
  return { marks, strayed: unticked || rest(before, pairs.keys()) !== rest(after, pairs.values()) };
}

/** A block is never lost, however it is worded: failing all else, it takes an open criterion. */
function pairUp(was: Criterion[], now: Criterion[]): Map<Criterion, Criterion> {
  const pairs = new Map<Criterion, Criterion>();
  const left = new Set(now);
  const pair = (fits: (old: Criterion, edited: Criterion) => boolean): void => {
    for (const old of was.filter((each) => !pairs.has(each))) {
      const edited = [...left].find((each) => fits(old, each));
      if (edited && left.delete(edited)) pairs.set(old, edited);
    }
  };
  const blocks = ({ blocked, text }: Criterion): boolean => blocked || /\bBLOCKED:/.test(text);
  pair((old, edited) => old.text === edited.text);
  const reworded = new Set(left);
  pair((old, edited) => blocks(edited) && edited.text.includes(old.text));
  pair((_, edited) => edited.blocked);
  for (const edited of reworded) edited.blocked = blocks(edited);

  const added = [...left].find(({ blocked }) => blocked);
  const open = was.filter(({ ticked }) => !ticked);
  const target = open.find((old) => !pairs.get(old)?.ticked) ?? open.at(-1);
  if (added && target) pairs.set(target, added);
  return pairs;
}

function reasonIn(edited: Criterion, { text }: Criterion): string {
  const words = edited.text.replace(text, '').replace(/[^\p{L}\p{N}]*blocked[*_\])]* ?:?/iu, '');
  const reason = words.replace(/^[ :–—-]+/, '').replace(/\p{Cc}/gu, '');
  return reason.slice(0, LONGEST_REASON).toWellFormed().trim() || 'no reason was given';
}

/**
 * Changes the marked criteria's lines and no other byte. A criterion that has been reworded since
 * is left open, and marking twice changes nothing more.
 */
export function applyMarks(bytes: Uint8Array, ref: PlanTaskRef, marks: Mark[]): Uint8Array {
  const decoded = decode(bytes);
  const task: PlanTask | undefined = decoded && findTask(parsePlan(ref.file, decoded.text), ref);
  if (!decoded || !task) return bytes;

  // Each line is followed by its own line end.
  const pieces = decoded.text.split(/(\r\n|[\r\n])/);
  for (const [index, { line, ticked }] of task.criteria.entries()) {
    const mark = markOn(marks, task.criteria, index);
    if (!mark || (ticked && !mark.blockedBy)) continue;
    const at = 2 * (line - 1);
    const [, start, space, text = ''] =
      /^(.*?)(?!\[[\d;]*m)\[[^\]]*\](\s*)(.*)$/s.exec(pieces[at] ?? '') ?? [];
    pieces[at] = mark.blockedBy
      ? `${start}[ ] BLOCKED: ${text.trimEnd()} — ${mark.blockedBy}`
      : `${start}[x]${space}${text}`;
  }
  return encode({ ...decoded, text: pieces.join('') });
}
