import { type JourneyRecord, junitXml, markdownSummary, stepsCsv } from '@rookery/rules/journeys';
import { InputError, messageOf } from '@rookery/runtime/errors';
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

const REPORTS = { 'summary.md': markdownSummary, 'steps.csv': stepsCsv, 'junit.xml': junitXml };
const EVIDENCE = /^failure-\d+-.*\.(?:png|trace\.zip)$/;

/** Removes what an earlier run wrote, which could be taken for this one's, and nothing else. */
export async function prepareFolder(out: string): Promise<void> {
  try {
    await mkdir(out, { recursive: true });
    for (const name of await readdir(out))
      if (Object.hasOwn(REPORTS, name) || EVIDENCE.test(name)) await rm(join(out, name));
  } catch (error) {
    throw new InputError(`Cannot write to ${out}: ${messageOf(error)}`);
  }
}

/** Returns the paths of all that the run has left. */
export async function writeReports(out: string, record: JourneyRecord): Promise<string[]> {
  for (const [name, render] of Object.entries(REPORTS))
    await writeFile(join(out, name), render(record));
  return [...Object.keys(REPORTS), ...record.attachments].map((name) => join(out, name));
}
