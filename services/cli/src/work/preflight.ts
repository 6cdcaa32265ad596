import { Checkout } from '@rookery/connectors/git';
import { completedName, isFinished, isInPlanFolder, readPlans } from '@rookery/rules/plans';
import type { Environment } from '@rookery/runtime';
import { InputError } from '@rookery/runtime/errors';
import type { Plan } from '@rookery/schemas';
import { homedir } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { ownPolicyPath } from '../policy-path';
import { oneLine } from '../remote/terminal';
import { hasScriptedModel } from '../stack/service-settings';
import { askGit } from '../task/local-repository';

const FILES_NAMED = 10;

export async function openCheckout(): Promise<Checkout> {
  const root = await askGit('.', 'rev-parse', '--show-toplevel');
  if (!root) throw new InputError('Run this in a git checkout that has plans in .rookery/.');
  return Checkout.open(root);
}

/** Reads the plans of a checkout that is fit to be worked in, and puts away those that are finished. */
export async function inspect({ files }: Checkout, dataDir: string): Promise<Plan[]> {
  const { root } = files;
  const status = ['status', '--porcelain=v2', '-z', '--no-renames', '--untracked-files=normal'];
  const listing = await askGit(root, '--no-optional-locks', ...status);
  if (listing === undefined) throw new InputError(`"git status" fails in ${root}.`);
  const changed = listing
    .split('\0')
    .map((entry) => entry.replace(/^(?:\? |1 (?:\S+ ){7}|u (?:\S+ ){9})/, ''))
    .filter((path) => path && !isInPlanFolder(path) && path !== `${relative(root, dataDir)}/`);
  if (changed.length > 0) {
    const more = changed.length > FILES_NAMED ? [`… and ${changed.length - FILES_NAMED} more`] : [];
    const list = [...changed.slice(0, FILES_NAMED), ...more].map((path) => `  ${oneLine(path)}`);
    if (changed.includes('.env')) list.push('If .env holds a key, add it to .gitignore.');
    throw new InputError(
      `This checkout has uncommitted changes. Commit, stash or ignore them first:\n${list.join('\n')}`,
    );
  }

  const plans = await readPlans(files);
  for (const { file } of plans.filter(isFinished)) {
    if (await files.has(completedName(file))) continue;
    await files.rename(file, completedName(file));
    console.error(oneLine(`${file} is finished, and is now ${completedName(file)}.`));
  }
  return plans;
}

/** Where the Rookery that will do the work is not what its user would expect. */
export function stackWarnings(environment: Environment, config: string | undefined): string[] {
  const [wanted, used = 'rookery.yaml'] = [ownPolicyPath(config), environment.ROOKERY_CONFIG];
  return [
    hasScriptedModel(environment) &&
      "The model is scripted, and can do only the sample's plan. For a real one, put ANTHROPIC_API_KEY in .env.",
    wanted &&
      wanted !== resolve(used) &&
      `${wanted} is not read: the Rookery that is running has ${used}.`,
  ].filter((warning) => typeof warning === 'string');
}

/** The person's own list of what git ignores, which a worker would not look for. */
export async function excludesFileOf(root: string): Promise<string> {
  const fallback = join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git/ignore');
  return (await askGit(root, 'config', '--path', 'core.excludesFile')) || fallback;
}
