import { fingerprintOf, isSameFinding, MOST_FINDINGS } from '@rookery/rules/backlog';
import { findingSchema, type ItemFacts, type PassTally, type ScanPass } from '@rookery/schemas';
import type { Desk } from './desk';

/** A board that nobody works off stops growing. */
const MOST_PENDING = 200;

type Candidate = Omit<ItemFacts, 'repository' | 'createdAt'>;

/** The scanned commit. */
export interface Sources {
  paths: Set<string>;
  read(path: string): Promise<string>;
}

/** A model wrote these, perhaps at the bidding of a file. Only those that fit the repository are kept. */
export async function verify(
  written: unknown[],
  sources: Sources,
  redact: (text: string) => string,
): Promise<Candidate[]> {
  const verified: Candidate[] = [];
  for (const each of written.slice(0, MOST_FINDINGS)) {
    const { data } = findingSchema.safeParse(each);
    if (!data) continue;
    const files = [...new Set(data.files.map((path) => path.replace(/^\.\//, '')))];
    if (!files.every((path) => sources.paths.has(path))) continue;
    const fingerprint = files[0]
      ? fingerprintOf({ ...data, files }, await sources.read(files[0]))
      : undefined;
    if (files[0] && !fingerprint) continue;
    const { quote, title, notes, ...rest } = data;
    // Again, since JSON's escapes could have hidden a secret from the first redaction.
    verified.push({
      ...rest,
      files,
      fingerprint,
      title: redact(title).replace(/\s+/g, ' '),
      notes: redact(notes),
    });
  }
  return verified;
}

/** Adds those that are new. A pass is filed once, however often this is called. */
export async function file(
  desk: Desk,
  { task, pass, written }: { task: number; pass: ScanPass; written: number },
  found: Candidate[],
  { paths }: Sources,
): Promise<void> {
  const { items, runs } = desk.store;
  const { repository, scan } = await runs.get(task);
  if (!scan || scan[pass]) return;
  const known = await items.list({ repository });
  const room = MOST_PENDING - known.filter(({ state }) => state === 'pending').length;
  const tally: PassTally = { added: 0, known: 0, rejected: written - found.length };
  for (const finding of found) {
    if (known.some((item) => isSameFinding(finding, item, (path) => paths.has(path))))
      tally.known++;
    else if (tally.added >= room) tally.rejected++;
    else {
      const item = await items.add({ ...finding, repository, createdAt: desk.now });
      await desk.note(item, { type: 'found', task });
      known.push(item);
      tally.added++;
    }
  }
  await runs.saveScan(task, { ...scan, [pass]: tally });
}
