export const MAX_MEMORY_LENGTH = 50_000;
const LAST_RUN = 'Last run: ';

/**
 * Makes in `theirs` the changes that turned `base` into `mine`, line by line, so that two machines
 * never write over each other. Making them twice changes nothing more.
 */
export function mergeMemory(base: string, mine: string, theirs: string): string {
  if (theirs === base) return mine;
  if (mine === base || mine === theirs) return theirs;
  const [old, kept] = [new Set(linesIn(base)), new Set(linesIn(mine))];
  const merged = linesIn(theirs).filter((line) => !line || kept.has(line) || !old.has(line));

  // A new line follows the one that it follows in `mine`.
  let after = merged.length - 1;
  for (const line of linesIn(mine).filter(Boolean)) {
    const found = merged.indexOf(line);
    if (found >= 0) after = found;
    else if (!old.has(line)) merged.splice(++after, 0, line);
  }
  return merged.map((line) => `${line}\n`).join('');
}

/** What any clone of a project knows it by: its first commit, and its address on a server. */
export function projectNames(firstCommit: string | undefined, origin = ''): string[] {
  const [, host, path] =
    /^(?:https?|ssh|git):\/\/(?:[^/]*@)?([^/:]+)(?::\d+)?\/(.+)$/i.exec(origin) ??
    /^(?:[^/@]+@)?([^/:]+):(?!\/\/)\/?(.+)$/.exec(origin) ??
    [];
  const address = path && `${host}/${path.replace(/(?:\.git)?\/?$/, '')}`.toLowerCase();
  return [firstCommit, address].filter((name) => name !== undefined);
}

/** Rookery's own line, which each run replaces. */
export function withLastRun(memory: string, words: string): string {
  const others = linesIn(memory).filter((line) => !line.startsWith(LAST_RUN));
  return `${[others.join('\n').trim(), LAST_RUN + words].filter(Boolean).join('\n\n')}\n`;
}

function linesIn(text: string): string[] {
  return text.trim() ? text.trimEnd().split('\n') : [];
}
