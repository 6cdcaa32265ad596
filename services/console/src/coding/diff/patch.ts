import parseDiff from 'parse-diff';
import { revealControls } from '../../text/safe';

export interface Line {
  type: 'add' | 'del' | 'normal';
  text: string;
  /** Its number before and after the change. */
  before?: number;
  after?: number;
  /** It ends the file, with no line break. */
  unterminated?: boolean;
}

export interface Hunk {
  header: string;
  lines: Line[];
}

export interface ChangedFile {
  path: string;
  status: 'added' | 'deleted' | 'renamed' | 'modified';
  oldPath: string;
  additions: number;
  deletions: number;
  hunks: Hunk[];
}

export function readPatch(patch: string): ChangedFile[] {
  return parseDiff(patch).map((file) => {
    const oldPath = unquote(file.from ?? '');
    const path = file.deleted ? oldPath : unquote(file.to ?? '');
    const kept = path === oldPath ? 'modified' : 'renamed';
    return {
      path,
      oldPath,
      status: file.new ? 'added' : file.deleted ? 'deleted' : kept,
      additions: file.additions,
      deletions: file.deletions,
      hunks: file.chunks.map(({ content, changes }) => ({
        header: content,
        lines: linesOf(changes),
      })),
    };
  });
}

function linesOf(changes: parseDiff.Change[]): Line[] {
  const lines: Line[] = [];
  for (const change of changes) {
    const last = lines.at(-1);
    const { type, content } = change;
    const text = content.slice(1).replace(/\r$/, '');
    if (content.startsWith('\\') && last) last.unterminated = true;
    else if (type === 'normal') lines.push({ type, text, before: change.ln1, after: change.ln2 });
    else lines.push({ type, text, [type === 'add' ? 'after' : 'before']: change.ln });
  }
  return lines;
}

/** Git writes the bytes of a name that is not ASCII in octal. */
function unquote(path: string): string {
  return path.replace(/(?:\\[0-3][0-7]{2})+/g, (escaped) => {
    const bytes = escaped
      .split('\\')
      .slice(1)
      .map((octal) => parseInt(octal, 8));
    return revealControls(new TextDecoder().decode(Uint8Array.from(bytes)));
  });
}

export type Pair = [before: Line | undefined, after: Line | undefined];

/** Rows for the side-by-side view: each run of removed lines faces the added run that follows it. */
export function pairUp(lines: Line[]): Pair[] {
  const rows: Pair[] = [];
  let unfaced = 0; // The first row that an added line could still join.
  for (const line of lines) {
    if (line.type === 'del') {
      rows.push([line, undefined]);
    } else if (line.type === 'normal') {
      unfaced = rows.push([line, line]);
    } else {
      rows[unfaced] = [rows[unfaced]?.[0], line];
      unfaced++;
    }
  }
  return rows;
}

/** The hunks' first `count` lines. */
export function firstLines(hunks: Hunk[], count: number): Hunk[] {
  let left = count;
  return hunks.flatMap(({ header, lines }) => {
    const shown = lines.slice(0, left);
    left -= shown.length;
    return shown.length > 0 ? [{ header, lines: shown }] : [];
  });
}
