import type { Revision } from '@rookery/connectors/git';
import { headAndTail } from '@rookery/rules';
import { BOOTSTRAP_FILES, plainTextOf } from '@rookery/rules/plans';
import type { Commission } from '@rookery/schemas';
import { parseDocument } from 'yaml';
import type { Survey } from './site';

const MAX_GUIDES = 12;
const MAX_BYTES = 2 ** 20;
const LONGEST_GUIDE = 20_000;

/** The bootstrap files, then those under `include` in the plan folder's config.yml. */
export async function readGuides(
  { revision, files }: Survey,
  folder: string,
): Promise<NonNullable<Commission['guides']>> {
  const config = plainTextOf(await files.read(`${folder}/config.yml`, MAX_BYTES));
  const paths = [...new Set([...BOOTSTRAP_FILES, ...includesIn(config)])].slice(0, MAX_GUIDES);
  const guides = await Promise.all(paths.map((path) => readGuide(revision, path)));
  return guides.filter(({ text }) => text);
}

/** From the commit, so that no path can lead out of the repository. */
async function readGuide(
  revision: Revision,
  path: string,
): Promise<{ path: string; text: string }> {
  const text = plainTextOf(await revision.read(path, MAX_BYTES)) ?? '';
  return { path, text: headAndTail(text, LONGEST_GUIDE, () => `[Read the rest in ${path}.]`) };
}

function includesIn(config = ''): string[] {
  const document = parseDocument(config);
  const settings = document.errors.length > 0 ? null : (document.toJS() as { include?: unknown });
  return [settings?.include].flat().filter((path) => typeof path === 'string');
}
