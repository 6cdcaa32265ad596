import type { Policy, Settings } from '@rookery/schemas';
import { AnthropicModel } from '../anthropic';
import { probeDiscord } from '../discord';
import { Mailer } from '../mail';
import { identityProvider } from '../oidc';
import { TeamsApi } from '../teams';
import { probeTelegram } from '../telegram';
import type { Check } from './check';
import { codingChecks } from './coding';
import { probeGitHub, probeGraph, probeSlack } from './grants';

/** Each makes a new client, so that no cached token can hide a secret that has expired. */
export function serviceChecks(settings: Settings, policy: Policy): Check[] {
  const { slack, teamsBot, teamsWebhook, graph, github, anthropic, mail, oidc } = settings;
  const noBot = 'Set BOT_ID and BOT_PASSWORD.';
  return [
    check(
      'Slack',
      slack,
      'Set SLACK_BOT_TOKEN, and SLACK_SIGNING_SECRET or SLACK_APP_TOKEN.',
      (own) => probeSlack(own, policy),
    ),
    check(
      'Teams',
      teamsBot,
      teamsWebhook ? `Only outgoing webhooks are on, and they call no service. ${noBot}` : noBot,
      async (own) => {
        await new TeamsApi(own).verify();
        return "Microsoft accepts the bot's credentials.";
      },
    ),
    ...accountChatChecks(settings, policy),
    check('Microsoft Graph', graph, 'Set MS_CLIENT_ID and MS_CLIENT_SECRET.', (own) =>
      probeGraph(own, policy),
    ),
    check('GitHub', github, 'Set GITHUB_TOKEN, or the settings of an App.', (own) =>
      probeGitHub(own, policy),
    ),
    check('Anthropic', anthropic, 'Set ANTHROPIC_API_KEY.', async (own) => {
      await AnthropicModel.from(own).verify();
      return 'It accepts the API key.';
    }),
    ...codingChecks(settings, policy),
    check('Mail', mail, 'Set SMTP_URL and MAIL_FROM.', async (own) => {
      await new Mailer(own).verify();
      return 'The server accepts a session.';
    }),
    ...(oidc ? [{ name: 'OpenID Connect', probe: () => findIssuer(settings) }] : []),
  ];
}

/** Most installations have neither, so each is listed only if a setting or an account names it. */
function accountChatChecks({ discord, telegram }: Settings, policy: Policy): Check[] {
  const checks = {
    discord: check('Discord', discord, 'Set DISCORD_BOT_TOKEN and DISCORD_GUILD_ID.', (own) =>
      probeDiscord(own, policy),
    ),
    telegram: check(
      'Telegram',
      telegram,
      'Set TELEGRAM_BOT_TOKEN and TELEGRAM_WEBHOOK_SECRET.',
      (own) => probeTelegram(own, policy),
    ),
  };
  return (['discord', 'telegram'] as const)
    .filter((name) => checks[name].probe ?? policy.accounts.some((account) => account[name]))
    .map((name) => checks[name]);
}

function check<Own>(
  name: string,
  own: Own | undefined,
  whenOff: string,
  probe: (own: Own) => Promise<string>,
): Check {
  return { name, whenOff, probe: own === undefined ? undefined : () => probe(own) };
}

async function findIssuer(settings: Settings): Promise<string> {
  await identityProvider(settings, `${settings.ROOKERY_PUBLIC_URL}/auth/callback`)?.begin();
  return 'The issuer publishes its configuration.';
}
