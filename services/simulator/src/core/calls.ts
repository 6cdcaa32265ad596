export const graphOperations = [
  'graph.me',
  'graph.getUser',
  'graph.findUsers',
  'graph.listMembers',
  'graph.addMember',
  'graph.removeMember',
  'graph.invite',
  'graph.getMessage',
  'graph.listMessages',
  'graph.listReplies',
] as const;

export const githubOperations = [
  'github.getApp',
  'github.getUser',
  'github.getInstallation',
  'github.createToken',
  'github.listRepositories',
  'github.getBranch',
  'github.getPermission',
  'github.listPulls',
  'github.createPull',
  'github.updatePull',
  'github.viewPull',
  'github.addLabels',
  'github.listComments',
  'github.createComment',
  'github.listCheckRuns',
  'github.getStatus',
  'github.getJobLog',
  'github.downloadLog',
  'github.listRefs',
  'github.fetch',
  'github.push',
] as const;

export const planeOperations = [
  'plane.listStates',
  'plane.findItem',
  'plane.createItem',
  'plane.getItem',
  'plane.updateItem',
  'plane.listLinks',
  'plane.addLink',
] as const;

export const daytonaOperations = [
  'daytona.create',
  'daytona.list',
  'daytona.get',
  'daytona.start',
  'daytona.delete',
  'daytona.getSnapshot',
  'daytona.listPools',
  'daytona.createPool',
  'daytona.updatePool',
  'daytona.home',
  'daytona.execute',
  'daytona.upload',
] as const;

export type SlackMethod =
  | 'auth.test'
  | 'chat.postMessage'
  | 'chat.update'
  | 'chat.postEphemeral'
  | 'chat.getPermalink'
  | 'conversations.info'
  | 'conversations.members'
  | 'conversations.open'
  | 'conversations.history'
  | 'conversations.replies'
  | 'users.info'
  | 'users.list'
  | 'users.lookupByEmail'
  | 'usergroups.users.list'
  | 'views.open';

export type DiscordMethod =
  | 'getGateway'
  | 'getSelf'
  | 'getApplication'
  | 'listGuilds'
  | 'listChannels'
  | 'listThreads'
  | 'listArchivedThreads'
  | 'getChannel'
  | 'editThread'
  | 'openThread'
  | 'openDirect'
  | 'listMessages'
  | 'getMessage'
  | 'send'
  | 'edit';

export type TelegramMethod =
  | 'getMe'
  | 'setWebhook'
  | 'getWebhookInfo'
  | 'getChat'
  | 'getChatMember'
  | 'sendMessage'
  | 'editMessageText';

/** What the simulator is asked to do. */
export type ApiOperation =
  | `slack.${SlackMethod}`
  | 'slack.apps.connections.open'
  | `discord.${DiscordMethod}`
  | `telegram.${TelegramMethod}`
  | 'teams.createConversation'
  | 'teams.send'
  | 'teams.update'
  | 'teams.getMember'
  | 'teams.listMembers'
  | 'teams.listChannels'
  | 'teams.getTeam'
  | 'teams.openIdMetadata'
  | 'teams.keys'
  | 'entra.authorize'
  | 'entra.token'
  | (typeof githubOperations)[number]
  | (typeof planeOperations)[number]
  | (typeof daytonaOperations)[number]
  | 'anthropic.messages'
  | 'anthropic.models'
  | 'mail.recipient'
  | 'mail.send'
  | (typeof graphOperations)[number];

/** What the simulator sends. */
export const webhookOperations = [
  'webhook.slack.event',
  'webhook.slack.interaction',
  'webhook.teams.message',
  'webhook.teams.cardAction',
  'webhook.teams.outgoing',
  'webhook.discord.event',
  'webhook.telegram.update',
  'webhook.github.event',
] as const;

export type WebhookOperation = (typeof webhookOperations)[number];
export type Operation = ApiOperation | WebhookOperation;

export interface CallRequest {
  method: string;
  path: string;
  params: Record<string, string>;
  query: Record<string, string>;
  headers: Record<string, string | string[] | undefined>;
  /** JSON and forms alike, decoded. */
  body: Record<string, unknown>;
  /** A body that is not text, such as git's. */
  bytes?: Buffer;
}

export interface Call {
  operation: Operation;
  at: number;
  request: CallRequest;
  /** 0 while the call is under way, and for good if no answer was given. */
  status: number;
  response?: unknown;
  /** What the service did about it, whatever the caller was told. Absent if a fault came first. */
  outcome?: { at: number; status: number; body?: unknown };
  /** The caller's TCP port, which tells one process from another. */
  fromPort?: number;
}

const CALLS_KEPT = 10_000;

export class CallLog {
  readonly calls: Call[] = [];
  readonly watchers: ((call: Call) => void)[] = [];

  begin(operation: Operation, request: CallRequest, fromPort?: number): Call {
    const call = { operation, at: Date.now(), request, status: 0, fromPort };
    if (this.calls.push(call) > CALLS_KEPT) this.calls.shift();
    for (const watcher of this.watchers) watcher(call);
    return call;
  }
}
