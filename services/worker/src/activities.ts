import {
  Approvers,
  BACKLOG_OFF,
  createAnalyticsActivities,
  createChatActivities,
  createJourneyActivities,
  createMembershipActivities,
  createUpkeepActivities,
  Effects,
  Messenger,
  OwnerTokens,
  People,
} from '@rookery/activities';
import { AnthropicModel } from '@rookery/connectors/anthropic';
import { DiscordApi, DiscordChat } from '@rookery/connectors/discord';
import { ChannelMessages, Directory, GraphApi, TeamMembers } from '@rookery/connectors/graph';
import { Mailer } from '@rookery/connectors/mail';
import { SlackApi, SlackChat } from '@rookery/connectors/slack';
import { TeamsApi, TeamsChat } from '@rookery/connectors/teams';
import { TelegramApi, TelegramChat } from '@rookery/connectors/telegram';
import type { Runtime } from '@rookery/runtime';
import type { Store } from '@rookery/store';
import { type CodingParts, wireCoding } from './coding';

/** What the jobs share. */
export interface Commons {
  effects: Effects;
  messenger: Messenger;
  people: People;
  graph?: GraphApi;
  teams?: TeamsChat;
}

/** Connects the activities to the services that have credentials. */
export function wireActivities(
  runtime: Runtime,
  store: Store,
): { main: object; coding?: CodingParts } {
  const { policy } = runtime;
  const commons = wireCommons(runtime, store);
  const membership = wireMembership(runtime, store, commons);
  const coding = wireCoding(runtime, store, commons);
  return {
    coding,
    main: {
      ...createChatActivities({
        ...commons,
        policy,
        tasks: store.codingTasks,
        planRuns: store.planRuns,
      }),
      ...createUpkeepActivities({
        inbox: store.inbox,
        audit: store.audit,
        credentials: store.credentials,
        ledger: store.effects,
        ownerTokens: membership?.ownerTokens,
      }),
      ...wireAnalytics(runtime, store, commons),
      ...createJourneyActivities({
        ...commons,
        journeys: policy.journeys,
        results: store.journeyResults,
      }),
      ...BACKLOG_OFF,
      ...membership?.activities,
      ...coding?.lightActivities,
    },
  };
}

function wireCommons({ settings, policy: { timezone, accounts } }: Runtime, store: Store): Commons {
  const graph = settings.graph && new GraphApi(settings.graph);
  const slack = settings.slack && new SlackChat(new SlackApi(settings.slack), timezone);
  const teams =
    settings.teamsBot &&
    new TeamsChat(
      new TeamsApi(settings.teamsBot),
      timezone,
      graph && new ChannelMessages(graph),
      graph && new Directory(graph),
    );
  const discord = settings.discord && new DiscordChat(new DiscordApi(settings.discord), accounts);
  const telegram =
    settings.telegram && new TelegramChat(new TelegramApi(settings.telegram), accounts, timezone);
  const effects = new Effects(store.effects);
  const messenger = new Messenger({ slack, teams, discord, telegram }, effects);
  return {
    effects,
    messenger,
    graph,
    teams,
    people: new People(messenger, graph && new Directory(graph), slack),
  };
}

function wireMembership(
  { settings, policy }: Runtime,
  store: Store,
  commons: Commons,
): { activities: object; ownerTokens: OwnerTokens } | undefined {
  const { graph, teams } = commons;
  if (!policy.membership || !graph) return undefined;
  const members = new TeamMembers(graph);
  const linkUrl = `${settings.ROOKERY_PUBLIC_URL ?? '<ROOKERY_PUBLIC_URL>'}/auth/microsoft`;
  const ownerTokens = new OwnerTokens(store.linkedAccounts, graph.entra, members, linkUrl);
  const activities = createMembershipActivities({
    ...commons,
    policy: policy.membership,
    defaultApprovalChannel: settings.slack?.SLACK_ADMIN_CHANNEL_ID,
    requests: store.membershipRequests,
    audit: store.audit,
    members,
    ownerTokens,
    directory: new Directory(graph),
    approvers: new Approvers({ ...commons, admins: policy.admins, members }),
    groupIdOf: async (place) => teams?.groupIdOf(place),
  });
  return { activities, ownerTokens };
}

/** Wired even when the job is off, since what it once stored must still be erased on time. */
function wireAnalytics({ settings, policy }: Runtime, store: Store, commons: Commons): object {
  return createAnalyticsActivities({
    ...commons,
    policy: policy.analytics,
    timezone: policy.timezone,
    admins: policy.admins,
    store: store.analytics,
    audit: store.audit,
    mailer: settings.mail && new Mailer(settings.mail),
    model: settings.anthropic && AnthropicModel.from(settings.anthropic),
  });
}
