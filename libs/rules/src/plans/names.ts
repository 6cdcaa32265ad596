/** Rookery's own folders in a repository, in the order in which their plans are worked. */
export const PLAN_FOLDERS = ['.rookery', '.maggus'];
/** Under each of those: where plans are, and how their names start. */
export const SHELVES = [
  { folder: '/bugs', stem: 'bug' },
  { folder: '', stem: 'plan' },
  { folder: '/features', stem: 'feature' },
];
export const MESSAGE_FILE = 'COMMIT.md';

/** Some disks ignore letter case. */
export function isInPlanFolder(path: string): boolean {
  return PLAN_FOLDERS.includes(folderOf(path).toLowerCase());
}

export function folderOf(path: string): string {
  return path.split('/', 1)[0] ?? '';
}

export function memoryFile(folder: string): string {
  return `${folder}/MEMORY.md`;
}

export function isPlanName(name: string, stem: string): boolean {
  return new RegExp(String.raw`^${stem}(?:[-_ \d].*)?\.md$`, 'i').test(name);
}

export function isCompleted(file: string): boolean {
  return /[-_]completed\.md$/i.test(file);
}

export function isIgnored(file: string): boolean {
  return /[-_]ignored\.md$/i.test(file);
}

export function completedName(file: string): string {
  return file.replace(/\.md$/i, '_completed$&');
}

/** By the number after the stem, so that plan_2 comes before plan_10. Those without come last. */
export function byNumber(a: string, b: string): number {
  const numberOf = (name: string): number =>
    Number(/^[a-z]+[-_ ]?(\d+)/i.exec(name)?.[1] ?? Number.MAX_VALUE);
  return numberOf(a) - numberOf(b) || a.localeCompare(b, 'en', { numeric: true });
}

export function needsOwnBranch(branch: string): boolean {
  return ['main', 'master', 'dev'].includes(branch);
}

/** A plan from Maggus gets the name that Maggus would give. */
export function branchFor({ file, id }: { file: string; id: string }, prefix: string): string {
  const slug = id.toLowerCase().replace(/\W+/g, '-').slice(0, 60);
  if (folderOf(file) === '.maggus') return `feature/maggustask-${slug.replace(/^task-/, '')}`;
  return /[-_/]$/.test(prefix) ? prefix + slug : `${prefix}/${slug}`;
}
