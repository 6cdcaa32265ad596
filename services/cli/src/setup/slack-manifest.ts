import { permissionNames, type Policy } from '@rookery/schemas';
import { BRAND } from './brand';

/** Without a `url`, the app is in Socket Mode. */
export function slackManifest(policy: Policy, url: string | undefined): object {
  const at = (path: string): object => (url ? { request_url: url + path } : {});
  return {
    display_information: {
      name: BRAND.name,
      description: BRAND.summary,
      background_color: BRAND.colour,
    },
    features: {
      bot_user: { display_name: BRAND.name, always_online: true },
      // Reports arrive in this tab. It is read-only, since Rookery cannot hear a direct message.
      app_home: {
        home_tab_enabled: false,
        messages_tab_enabled: Boolean(policy.analytics),
        messages_tab_read_only_enabled: true,
      },
    },
    oauth_config: { scopes: { bot: permissionNames(policy, 'slackScope') } },
    settings: {
      event_subscriptions: {
        ...at('/api/slack/events'),
        bot_events: permissionNames(policy, 'slackEvent'),
      },
      interactivity: { is_enabled: true, ...at('/api/slack/interactions') },
      socket_mode_enabled: !url,
      org_deploy_enabled: false,
      token_rotation_enabled: false,
    },
  };
}
