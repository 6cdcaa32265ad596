import type { CallRequest, SlackMethod } from '../core/calls';
import type { Dialect, Endpoint } from '../core/gateway';
import { bearerToken } from '../core/http';
import { parseOrRefuse, Refusal } from '../core/refusal';
import type { World } from '../core/world';
import { approvers, cast } from '../directory/cast';
import { isBot, type Account } from '../directory/directory';
import { credentials, prefixes } from '../environment';
import { modalView } from './block-kit';
import { channelMethods, pageOfMembers } from './channel-methods';
import { chatMethods } from './chat-methods';
import type { SocketMode } from './socket-mode';
import type { Workspace } from './workspace';

export type Arguments = Record<string, unknown>;
export type Methods<Name extends SlackMethod> = Record<Name, (args: Arguments) => object>;

const dialect: Dialect = {
  codeFor: (status) =>
    ({ 429: 'ratelimited', 503: 'service_unavailable' })[status] ?? 'fatal_error',
  statusOfCodes: 200,
  format: ({ code, message }) => ({
    ok: false,
    error: code,
    ...(message !== code && { response_metadata: { messages: [message] } }),
  }),
};

export function serveWebApi(
  world: World,
  workspace: Workspace,
  socketMode: SocketMode,
  scopes: Set<string>,
): void {
  const { workspaceId, botUserId, botId, approversGroup } = cast.slack;
  const profile = { real_name: cast.botName, bot_id: botId };
  const botUser = { id: botUserId, team_id: workspaceId, is_bot: true, profile };
  const methods: Methods<SlackMethod> = {
    ...chatMethods(workspace),
    ...channelMethods(world, workspace),

    'auth.test': () => ({
      team: cast.domain,
      team_id: workspaceId,
      user: cast.botName.toLowerCase(),
      user_id: botUserId,
      bot_id: botId,
      is_enterprise_install: false,
    }),

    'users.info'({ user }) {
      if (user === botUserId) return { user: botUser };
      const account = world.directory.find('slackId', user);
      if (!account) throw new Refusal(200, 'user_not_found');
      return { user: wireUser(account) };
    },

    'users.list'(args) {
      const ours = world.directory.accounts.filter(({ outsider }) => !outsider);
      return pageOfMembers([botUser, ...ours.map(wireUser)], args);
    },

    'users.lookupByEmail'({ email }) {
      const account = world.directory.find('slackEmail', email);
      if (!account || account.outsider) throw new Refusal(200, 'users_not_found');
      return { user: wireUser(account) };
    },

    'usergroups.users.list'({ usergroup }) {
      if (usergroup !== approversGroup) throw new Refusal(200, 'no_such_subteam');
      return { users: approvers.map((person) => person.slackId) };
    },

    'views.open'(args) {
      const view = parseOrRefuse(modalView, args.view, 200, 'invalid_arguments');
      const { id } = workspace.showModal(workspace.spendTrigger(args.trigger_id), view);
      return { view: { ...view, id, team_id: workspaceId } };
    },
  };

  const endpoints = (Object.keys(methods) as SlackMethod[]).map((name): Endpoint => ({
    operation: `slack.${name}`,
    method: ['GET', 'POST'],
    path: `/${name}`,
    handle(request) {
      authenticate(request);
      const result = methods[name]({ ...request.query, ...request.body });
      const headers = { 'x-oauth-scopes': [...scopes].join(',') };
      return { status: 200, headers, body: { ok: true, ...result } };
    },
  }));
  world.gateway.serve(prefixes.slack, dialect, [...endpoints, socketMode.endpoint]);
}

function authenticate(request: CallRequest): void {
  const token = bearerToken(request) ?? request.body.token;
  if (!token) throw new Refusal(200, 'not_authed');
  if (token !== credentials.slack.botToken) throw new Refusal(200, 'invalid_auth');
}

function wireUser(account: Account): object {
  const { slackId, name, slackEmail, guest, outsider, deactivated } = account;
  return {
    id: slackId,
    team_id: outsider ? cast.slack.otherWorkspaceId : cast.slack.workspaceId,
    real_name: name,
    tz: 'UTC',
    deleted: Boolean(deactivated),
    is_bot: isBot(account),
    is_restricted: guest,
    is_ultra_restricted: false,
    profile: {
      real_name: name,
      display_name: name,
      email: outsider ? undefined : (slackEmail ?? undefined),
    },
  };
}
