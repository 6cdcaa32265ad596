import { AGENT_PROGRAMS } from '@rookery/connectors/agent-programs';
import { type Environment, InputError, loadPolicy, messageOf } from '@rookery/runtime';
import { type Policy, programsNamed } from '@rookery/schemas';
import { writeFile } from 'node:fs/promises';
import { readOwnEnv } from '../env-file';
import { ownPolicyPath } from '../policy-path';
import {
  azurePlan,
  githubManifest,
  planLines,
  publicUrl,
  registrationLink,
  slackManifest,
  teamsPackage,
} from '../setup';

// What to do next goes to standard error, so that the rest can be piped or saved.

interface Options {
  config?: string;
  url?: string;
  json?: boolean;
}

interface TeamsOptions extends Options {
  botId?: string;
  appVersion: string;
  privacyUrl?: string;
  termsUrl?: string;
  out: string;
}

const printJson = (value: object): void => console.log(JSON.stringify(value, null, 2));

export async function setupSlack(options: Options & { socketMode?: boolean }): Promise<void> {
  const { policy, url, environment } = await readInputs(options);
  const socketMode = options.socketMode || (environment.SLACK_APP_TOKEN && !options.url);
  if (!socketMode && !url)
    throw new InputError("Give the API's public address with --url, or choose --socket-mode.");
  printJson(slackManifest(policy, socketMode ? undefined : publicUrl(url)));
  const second = socketMode
    ? 'SLACK_APP_TOKEN (an app-level token with connections:write)'
    : 'SLACK_SIGNING_SECRET';
  console.error(
    `Create an app from this manifest at https://api.slack.com/apps, and install it.\nThen set SLACK_BOT_TOKEN and ${second}.`,
  );
}

export async function setupAzure(options: Options): Promise<void> {
  const { policy, url, environment } = await readInputs(options);
  // Sign-in returns to this address, whatever --url says.
  const own = environment.ROOKERY_PUBLIC_URL;
  const consoleUrl = own?.startsWith('https:') ? publicUrl(own) : undefined;
  const plan = azurePlan(policy, publicUrl(url), consoleUrl);
  if (options.json) printJson(plan);
  else console.log(planLines(plan));
}

export async function setupTeams(options: TeamsOptions): Promise<void> {
  const { policy, url: given, environment } = await readInputs(options);
  const url = publicUrl(given);
  const { appVersion: version, privacyUrl = url, termsUrl = url, out } = options;
  const botId = (options.botId ?? environment.BOT_ID ?? '').trim().toLowerCase();
  if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(botId))
    throw new InputError("Give the app registration's GUID: --bot-id, or BOT_ID.");
  if (!/^[1-9]\d*\.\d+\.\d+$/.test(version))
    throw new InputError('--app-version must be three numbers, from 1.0.0 up.');
  if (![privacyUrl, termsUrl].every((link) => /^https:\/\/\S+$/.test(link) && URL.canParse(link)))
    throw new InputError('--privacy-url and --terms-url must be https:// URLs.');

  const zip = teamsPackage(policy, { botId, version, url, privacyUrl, termsUrl });
  await writeFile(out, zip).catch((error: unknown) => {
    throw new InputError(`Cannot write ${out}: ${messageOf(error)}`);
  });
  if (options.json) printJson({ path: out, botId, version });
  else console.log(`Wrote ${out}. Upload it in the Teams admin center, then add it to each team.`);
}

export async function setupGitHub(options: Options & { org?: string }): Promise<void> {
  const { policy, url, environment } = await readInputs(options);
  const { coding } = policy;
  if (!coding) throw new InputError('Only coding uses GitHub, and the policy has no such section.');
  const firstOwner = coding.repositories.find(({ github }) => github)?.github?.split('/')[0];
  const owner = {
    serverUrl: (environment.GITHUB_SERVER_URL || 'https://github.com').replace(/\/$/, ''),
    organisation: (options.org ?? coding.organisation?.name ?? firstOwner) || undefined,
  };
  const manifest = githubManifest(policy, owner, url ? publicUrl(url) : undefined);
  printJson(manifest);
  console.error(
    `This link fills in GitHub's form with the same:\n${registrationLink(manifest, owner)}`,
  );
  console.error(
    url
      ? 'Choose a webhook secret there. Then set GITHUB_WEBHOOK_SECRET, GITHUB_APP_ID and GITHUB_APP_PRIVATE_KEY.'
      : 'Then set GITHUB_APP_ID and GITHUB_APP_PRIVATE_KEY. With no --url, review comments steer nothing.',
  );
}

export async function setupAgents(options: Options): Promise<void> {
  const { coding } = (await readInputs(options)).policy;
  const packages = (coding ? programsNamed(coding) : []).map(
    (name) => AGENT_PROGRAMS[name].release,
  );
  if (options.json) printJson({ packages });
  else if (packages.length > 0) console.log(`npm install --global ${packages.join(' ')}`);
  console.error(
    packages.length > 0
      ? 'Run that on each coding worker, or in its image. Then check it with "rookery doctor".'
      : 'No repository sets "agent" to claude or opencode, so there is nothing to install.',
  );
}

async function readInputs(
  options: Options,
): Promise<{ policy: Policy; url: string | undefined; environment: Environment }> {
  const environment = { ...(await readOwnEnv()), ...process.env };
  const path = ownPolicyPath(options.config ?? environment.ROOKERY_CONFIG);
  if (!path) throw new InputError('There is no rookery.yaml here. Run "rookery init" first.');
  const policy = await loadPolicy(path);
  if (!policy.membership && !policy.coding && !policy.analytics)
    console.error('The policy turns no job on, so this grants only what every job needs.');
  return { policy, environment, url: options.url ?? environment.ROOKERY_PUBLIC_URL };
}
