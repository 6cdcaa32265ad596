import { printableLines, startOf, withoutClosingKeywords } from './markdown';
import { redactSecrets } from './secrets';

const LONGEST_SUBJECT = 72;
const LONGEST_NAME = 100;
const SUBJECT =
  /^(build|chore|ci|docs|feat|fix|perf|refactor|revert|style|test)((?:\([\w ./,-]{1,30}\))?!?): ?(\S.*)$/i;
const TRAILER =
  /^\s*(?:[a-z-]+-(?:by|to|id|on|with)|x-[a-z-]+|skip-checks|on-behalf-of|author|cc|closes|fixes|resolves|refs?)\s*:/i;
/** Git reads no trailers past `---`. */
const DIVIDER_OR_FENCE = /^(?:---(?:\s|$)|\s*```)/;
const SKIP_CI = /\[((?:skip|no)[ -](?:ci|actions)|(?:ci|actions)[ -]skip)\]/gi;
const EMAIL = /^[^\s\p{C}<>@]{1,64}@[^\s\p{C}<>@]{1,255}$/u;

export interface CommitInput {
  /** The model's reply, so it may be anything. Its first line should be the subject. */
  summary: string;
  task: string;
  /** `simple`, `standard`, `bug-fix`, or the name of another blueprint. */
  kind: string;
  requester: { name: string; email?: string };
}

export interface CommitMessage {
  subject: string;
  /** Without the credit, which ends `message`. */
  body: string;
  message: string;
}

export function conventionalCommit({ summary, task, kind, requester }: CommitInput): CommitMessage {
  const lines = harmlessLines(summary).filter(
    (line) => !TRAILER.test(line) && !DIVIDER_OR_FENCE.test(line),
  );
  const [first = '', ...rest] = lines.join('\n').trim().split('\n');
  const written = writtenSubject(first);
  const subject = shorten(withoutClosingKeywords(written ?? plainSubject(task, kind)));
  const body = withoutClosingKeywords((written ? rest : lines).join('\n'))
    .replace(/\n{3,}/g, '\n\n')
    .trim();
  const message = [subject, body, credit(requester)].filter(Boolean).join('\n\n');
  return { subject, body, message };
}

/** A marker such as "[skip ci]" would switch off the forge's own checks. */
export function harmlessLines(text: string): string[] {
  return redactSecrets(printableLines(text).join('\n')).replace(SKIP_CI, '($1)').split('\n');
}

function writtenSubject(line: string): string | undefined {
  const bare = line.replace(/^#+ /, '').replace(/^(`|\*\*|")(.*)\1$/, '$2');
  const [, type, scope, description = ''] = SUBJECT.exec(bare) ?? [];
  const words = tidy(description);
  return type && words ? `${type.toLowerCase()}${scope}: ${words}` : undefined;
}

function plainSubject(task: string, kind: string): string {
  const type = kind === 'bug-fix' ? 'fix' : kind === 'standard' ? 'feat' : 'chore';
  const words = tidy(harmlessLines(task).find((line) => line !== '') ?? '');
  const description = words.replace(/^\p{Lu}(?=\p{Ll})/u, (initial) => initial.toLowerCase());
  return `${type}: ${description || 'apply the requested change'}`;
}

function tidy(text: string): string {
  return startOf(text.replace(/\s+/g, ' ').trim(), 4 * LONGEST_SUBJECT).replace(/[. ]+$/, '');
}

function shorten(subject: string): string {
  if (subject.length <= LONGEST_SUBJECT) return subject;
  const lastSpace = subject.lastIndexOf(' ', LONGEST_SUBJECT);
  const descriptionStart = subject.indexOf(': ') + 2;
  return startOf(subject, lastSpace > descriptionStart ? lastSpace : LONGEST_SUBJECT);
}

export function credit({ name, email = '' }: CommitInput['requester']): string {
  const line = harmlessLines(name.replace(/[<>[\]#]/g, '').replace(/\s+/g, ' ')).join(' ');
  const shown = withoutClosingKeywords(startOf(line, LONGEST_NAME)).trim() || 'Unknown';
  return EMAIL.test(email) ? `Co-authored-by: ${shown} <${email}>` : `Requested-by: ${shown}`;
}
