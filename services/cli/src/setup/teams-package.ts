import { permissionNames, type Policy } from '@rookery/schemas';
import { strToU8, zipSync } from 'fflate';
import { BRAND } from './brand';
import { colourIcon, outlineIcon } from './icons';

const MANIFEST_VERSION = '1.23';

export interface TeamsApp {
  botId: string;
  version: string;
  url: string;
  privacyUrl: string;
  termsUrl: string;
}

/** The zip that a Teams admin uploads. */
export function teamsPackage(policy: Policy, app: TeamsApp): Uint8Array {
  return zipSync({
    'manifest.json': strToU8(JSON.stringify(manifest(policy, app), null, 2)),
    'color.png': colourIcon(),
    'outline.png': outlineIcon(),
  });
}

function manifest(policy: Policy, { botId, version, url, privacyUrl, termsUrl }: TeamsApp): object {
  const resourceSpecific = permissionNames(policy, 'teamsConsent').map((name) => ({
    name,
    type: 'Application',
  }));
  const abilities = [
    policy.membership && 'Mention it to add someone to a team, or remove them, with approval.',
    policy.coding && 'Mention it with a coding task, and it opens a pull request.',
    policy.analytics &&
      'In channels that an admin opts in, it reads messages to find where work gets stuck. It scores teams, never people.',
  ];
  return {
    $schema: `https://developer.microsoft.com/json-schemas/teams/v${MANIFEST_VERSION}/MicrosoftTeams.schema.json`,
    manifestVersion: MANIFEST_VERSION,
    version,
    id: botId,
    developer: { name: BRAND.name, websiteUrl: url, privacyUrl, termsOfUseUrl: termsUrl },
    name: { short: BRAND.name, full: `${BRAND.name} for Teams` },
    description: {
      short: BRAND.summary,
      full: [...abilities, 'Write "help" to it to see what it understands.']
        .filter(Boolean)
        .join(' '),
    },
    icons: { color: 'color.png', outline: 'outline.png' },
    accentColor: BRAND.colour,
    bots: [{ botId, scopes: permissionNames(policy, 'teamsScope') }],
    validDomains: [],
    ...(resourceSpecific.length > 0 && {
      // Consent goes to this registration. Teams wants a resource, but makes no use of it.
      webApplicationInfo: { id: botId, resource: `api://${botId}` },
      authorization: { permissions: { resourceSpecific } },
    }),
  };
}
