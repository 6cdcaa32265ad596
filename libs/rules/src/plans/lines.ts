export type PlanLine =
  | { type: 'task'; id: string; title: string; ignored: boolean; remark?: string }
  | { type: 'missed-task' }
  | { type: 'criterion'; text: string; ticked: boolean; blocked: boolean; remark?: string }
  | { type: 'missed-criterion' }
  | { type: 'section' | 'heading' | 'criteria-label' | 'label' | 'bullet' | 'other' };

/** No line that matters needs more to be recognised, and patterns stay quick on any line. */
const LOOKED_AT = 2000;

const HEADING = /^(#{1,6}) ?(.*)$/;
const IGNORED = /^[[(]?ignored[\])]?:? /i;
const EXACT_TASK = /^((?:TASK|BUG)-[\w-]+) ?[:：] ?(.*)$/;
const LOOSE_TASK =
  /^\[?(task|bug) ?[-_‐‑–— ]? ?#?(\d\w*(?:[-.‐‑–]\w+)*)\]?(?: ?[:：.] ?| [-–—] | |$)(.*)$/i;
const MEANT_AS_TASK = /^\[?(?:(?:task|bug)[-_‐‑–—]|task ?#?[\w.]+\]?(?: ?[:：.]| [-–—] |$))/i;
const LIKE_A_TASK = /\b(?:task|bug)[-_‐‑–]\w*\d|^task-[\w-]+ ?:/i;
const LIKE_AN_ID = /^[A-Z]{1,10}-\d[\w-]* ?:/;

const BULLET = String.raw`(?:[-*+•‐‑–—]|\d{1,4}[.)])`;
const BOX = new RegExp(
  String.raw`^(?:> ?)*(?:${BULLET} ?|(?=\[[ xX]\] ))\[ ?([xX]|[^\]\p{L}\d ]|)\uFE0F? ?\](?![([]) ?(.*)$`,
  'u',
);
const LIKE_A_BOX = new RegExp(
  String.raw`^(?:> ?)*(?:${BULLET} ?)*(?:[☐☑☒]|\([ x]\)|[*_\x60\\]{0,2}[[［] ?[x ]?\\?[\]］](?!\())|^\|.*\[[ x]\]`,
  'iu',
);
const TICKS = /[x✓✔✅]/iu;
const DECORATION = /^[^\p{L}\p{N}\x60"']*/u;
const BLOCKED = [/^BLOCKED(?![\w-])/, /^blocked[*_\])]*(?: ?[:：]| [-–—] |$)/i];
/** As in "BLOCKED users see an error". */
const PLAIN_WORD = /^BLOCKED (?!(?:by|on|until|because)\b)\p{Ll}/u;

/** As a reader sees it: one kind of space, no letter that has no width, and no colour codes. */
export function tidy(line: string): string {
  return line
    .replace(/[\u200B\u2060\uFEFF]|\p{Cc}\[[\d;]*m/gu, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** What one line of a plan is, whatever stands around it. */
export function readLine(raw: string): PlanLine {
  const line = tidy(raw).slice(0, LOOKED_AT);
  const [, hashes, heading = ''] = HEADING.exec(line) ?? [];
  if (hashes) return readHeading(hashes.length, heading, line[hashes.length] === ' ');

  const [, mark = '', text] = BOX.exec(line) ?? [];
  if (text) return readCriterion(mark, text);
  if (LIKE_A_BOX.test(line)) return { type: 'missed-criterion' };
  if (/^[*_]*acceptance criteria[*_:]*$/i.test(line)) return { type: 'criteria-label' };
  if (/^(?:> ?#+ ?|\d+\. #+ ?)?[*_]*(?:IGNORED )?TASK-\d[\w-]*[*_]* ?:/i.test(line))
    return { type: 'missed-task' };
  if (line.startsWith('**')) return { type: 'label' };
  return { type: /^(?:[-*+]|\d+[.)])\s+\S/.test(raw) ? 'bullet' : 'other' };
}

function readHeading(level: number, heading: string, spaced: boolean): PlanLine {
  const plain = heading.replace(/^(\*\*|__|`)(.*?)\1/, '$2').replace(/ #+$/, '');
  const rest = plain.replace(IGNORED, '');
  const task = readTask(rest, level);
  if (task && level > 1) {
    const remark = task.title
      ? level !== 3 && `${task.id} is read as a task, though its heading does not start with ###.`
      : `${task.id} has no title.`;
    return { type: 'task', ...task, ignored: rest !== plain, ...(remark && { remark }) };
  }
  if (/^acceptance criteria:?$/i.test(rest) && level > 2) return { type: 'criteria-label' };
  // A bug's file may well have its id for a title.
  const mayBeTask =
    level === 1
      ? task?.id.startsWith('TASK')
      : level === 3 && [LIKE_A_TASK, LIKE_AN_ID, LOOSE_TASK].some((like) => like.test(rest));
  if (mayBeTask) return { type: 'missed-task' };
  if (!spaced) return { type: 'other' };
  return { type: level === 2 ? 'section' : 'heading' };
}

function readTask(heading: string, level: number): { id: string; title: string } | undefined {
  const [, exact, title = ''] = EXACT_TASK.exec(heading) ?? [];
  if (exact) return { id: exact, title };
  const [, kind, number = '', words = ''] = LOOSE_TASK.exec(heading) ?? [];
  // "Bug 12: Background", "Task 1 notes" and "#### Task 1" are more likely to be parts of a task.
  if (!kind || !(/^\w+-/.test(heading) || (level === 3 && MEANT_AS_TASK.test(heading))))
    return undefined;
  return { id: `${kind.toUpperCase()}-${number.replace(/[‐‑–]/g, '-')}`, title: words };
}

function readCriterion(mark: string, text: string): PlanLine {
  const bare = text.replace(DECORATION, '');
  const blocked = BLOCKED.some((pattern) => pattern.test(bare));
  const ticked = TICKS.test(mark);
  const criterion = { type: 'criterion', text, ticked, blocked } as const;
  if (blocked && PLAIN_WORD.test(bare))
    return { ...criterion, remark: 'This blocks its task, since it starts with BLOCKED.' };
  if (blocked) return criterion;
  if (mark && !ticked) return { ...criterion, remark: `[${mark}] is read as an empty box.` };
  if (!/\bBLOCKED\b/.test(text)) return criterion;
  return { ...criterion, remark: 'This does not block its task: BLOCKED must come first.' };
}
