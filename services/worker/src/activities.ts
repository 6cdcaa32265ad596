import {
  Approvers,
  createChatActivities,
  createMembershipActivities,
  createUpkeepActivities,
  Effects,
  Messenger,
  OwnerTokens,
  People,
} from '@rookery/activities';
import { ChannelMessages, Directory, GraphApi, TeamMembers } from '@rookery/connectors/graph';
import { SlackApi, SlackChat } from '@rookery/connectors/slack';
import { TeamsApi, TeamsChat } from '@rookery/connectors/teams';
import type { Runtime } from '@rookery/runtime';
import type { Store } from '@rookery/store';

/** Connects the activities to the services that have credentials. A job that is off gets none. */
export function createActivities({ settings, policy }: Runtime, store: Store): object {
  const { timezone, admins } = policy;
  const graph = settings.graph && new GraphApi(settings.graph);
  const slack = settings.slack && new SlackChat(new SlackApi(settings.slack), timezone);
  const teams =
    settings.teamsBot &&
    new TeamsChat(new TeamsApi(settings.teamsBot), timezone, graph && new ChannelMessages(graph));

  const effects = new Effects(store.effects);
  const messenger = new Messenger({ slack, teams }, effects);
  const people = new People(messenger, graph && new Directory(graph));
  const common = (ownerTokens?: OwnerTokens): object => ({
    ...createChatActivities({ policy, messenger, people }),
    ...createUpkeepActivities({ inbox: store.inbox, ledger: store.effects, ownerTokens }),
  });
  if (!policy.membership || !graph) return common();

  const members = new TeamMembers(graph);
  const linkUrl = `${settings.ROOKERY_PUBLIC_URL ?? '<ROOKERY_PUBLIC_URL>'}/auth/microsoft`;
  const ownerTokens = new OwnerTokens(store.linkedAccounts, graph.entra, members, linkUrl);
  const slackGroupMembers = async (id: string): Promise<string[]> =>
    (await slack?.groupMembers(id)) ?? [];
  return {
    ...common(ownerTokens),
    ...createMembershipActivities({
      policy: policy.membership,
      defaultApprovalChannel: settings.slack?.SLACK_ADMIN_CHANNEL_ID,
      requests: store.membershipRequests,
      audit: store.audit,
      effects,
      messenger,
      people,
      members,
      ownerTokens,
      directory: new Directory(graph),
      approvers: new Approvers({ admins, people, messenger, members, slackGroupMembers }),
      groupIdOf: async (place) => teams?.groupIdOf(place),
    }),
  };
}
