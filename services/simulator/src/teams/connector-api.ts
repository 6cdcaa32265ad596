import { z } from 'zod';
import type { CallRequest } from '../core/calls';
import type { Answer, Dialect, Endpoint } from '../core/gateway';
import { bearerToken } from '../core/http';
import { parseOrRefuse, Refusal } from '../core/refusal';
import type { World } from '../core/world';
import { cast, type Team } from '../directory/cast';
import { isBot, type Account } from '../directory/directory';
import type { Tokens } from '../entra/tokens';
import { credentials, prefixes } from '../environment';
import { messageActivity, type MessageActivity } from './activity';
import { bot, conversationIdOf, directConversationId, type Conversations } from './conversations';

const CODES: Record<number, string> = {
  400: 'BadArgument',
  401: 'BotNotRegistered',
  403: 'BotNotInConversationRoster',
  404: 'ConversationNotFound',
  412: 'PreconditionFailed',
  413: 'MessageSizeTooBig',
  429: 'Throttled',
};

export const dialect: Dialect = {
  codeFor: (status) => CODES[status] ?? 'ServiceError',
  statusOfCodes: 403,
  format: ({ code, message }) => ({ error: { code, message } }),
};

const MAX_UTF16_BYTES = 100 * 1024;
const MEMBERS_PER_PAGE = { usual: 200, largest: 500 };

const withId = z.object({ id: z.string() });
const newConversation = z.object({
  members: z.array(withId).optional(),
  tenantId: z.string().optional(),
  channelData: z.object({ tenant: withId.optional(), channel: withId.optional() }).optional(),
  activity: z.unknown().optional(),
});

/** The Bot Framework connector, as Teams implements it. */
export class ConnectorApi {
  constructor(
    private readonly world: World,
    private readonly tokens: Tokens,
    private readonly conversations: Conversations,
  ) {}

  serve(): void {
    const activities = '/conversations/:conversation/activities';
    const member = '/conversations/:conversation/members/:member';
    const routes = [
      ['teams.createConversation', 'POST', '/conversations', this.createConversation],
      ['teams.send', 'POST', `${activities}/:replyTo?`, this.send],
      ['teams.update', 'PUT', `${activities}/:activity`, this.update],
      ['teams.getMember', 'GET', member, this.getMember],
      ['teams.listMembers', 'GET', '/conversations/:conversation/pagedmembers', this.listMembers],
      ['teams.listChannels', 'GET', '/teams/:team/conversations', this.listChannels],
      ['teams.getTeam', 'GET', '/teams/:team', this.getTeam],
    ] as const;
    const endpoints = routes.map(([operation, method, path, handler]): Endpoint => ({
      operation,
      method,
      path,
      handle: (request) => {
        this.authenticate(request);
        return handler.call(this, request);
      },
    }));
    this.world.gateway.serve(`${prefixes.connector}/v3`, dialect, endpoints);
  }

  private authenticate(request: CallRequest): void {
    const grant = this.tokens.check('access', bearerToken(request));
    const isOurs = typeof grant !== 'string' && grant.clientId === credentials.bot.id;
    if (!isOurs || grant.resource !== 'bot') {
      throw new Refusal(401, 'BotNotRegistered', "The token is not a live one of the bot's.");
    }
  }

  private createConversation({ body }: CallRequest): Answer {
    const wanted = parseOrRefuse(newConversation, body, 400, 'BadArgument');
    if (wanted.channelData?.channel) {
      const place = this.conversations.locate(wanted.channelData.channel.id);
      const root = this.conversations.post(place, bot, acceptActivity(wanted.activity));
      return { status: 201, body: { id: conversationIdOf(root), activityId: root.id } };
    }
    const tenantId = wanted.channelData?.tenant?.id ?? wanted.tenantId;
    if (tenantId !== cast.tenantId || wanted.members?.length !== 1) {
      throw new Refusal(400, 'BadArgument', "A chat needs one member and the bot's tenant id.");
    }
    const account = this.requireAccount(wanted.members[0]?.id);
    if (account.outsider) throw new Refusal(403, 'Forbidden', 'The person is of another tenant.');
    const channel = directConversationId(account);
    const first = wanted.activity
      ? this.conversations.post({ channel }, bot, acceptActivity(wanted.activity))
      : undefined;
    return { status: 201, body: { id: channel, activityId: first?.id } };
  }

  /** The conversation id alone picks the thread: Teams ignores `replyTo`. */
  private send({ params, body }: CallRequest): Answer {
    const place = this.conversations.locate(params.conversation);
    const { id } = this.conversations.post(place, bot, acceptActivity(body));
    return { status: 201, body: { id } };
  }

  private update({ params, body }: CallRequest): Answer {
    const place = this.conversations.locate(params.conversation);
    const message = this.conversations.list(place).find(({ id }) => id === params.activity);
    if (!message) throw new Refusal(404, 'ActivityNotFoundInConversation');
    if (message.from.id !== bot.id) throw new Refusal(403, 'NotEnoughPermissions');
    this.conversations.edit(message, acceptActivity(body));
    return { status: 200, body: { id: message.id } };
  }

  private getMember({ params }: CallRequest): Answer {
    this.conversations.locate(params.conversation);
    return { status: 200, body: wireMember(this.requireAccount(params.member)) };
  }

  private listMembers({ params, query }: CallRequest): Answer {
    const { channel } = this.conversations.locate(params.conversation);
    const all = this.world.directory.membersOf(channel);
    const { usual, largest } = MEMBERS_PER_PAGE;
    const start = Number(query.continuationToken ?? 0);
    const end = start + Math.min(Number(query.pageSize) || usual, largest);
    const members = all.slice(start, end).map(wireMember);
    const continuationToken = end < all.length ? String(end) : undefined;
    return { status: 200, body: { members, continuationToken } };
  }

  private listChannels({ params }: CallRequest): Answer {
    const { groupId, teamsChannel, teamsApprovalChannel } = this.requireTeam(params.team);
    const added = this.world.directory.channels.filter(({ team }) => team.groupId === groupId);
    const conversations = [
      { id: teamsChannel, name: null },
      { id: teamsApprovalChannel, name: 'Approvals' },
      ...added.map(({ teamsId: id, name, kind }) => ({
        id,
        name,
        type: kind === 'public' ? 'standard' : kind,
      })),
    ];
    return { status: 200, body: { conversations } };
  }

  private getTeam({ params }: CallRequest): Answer {
    const { teamsTeamId: id, name, groupId: aadGroupId } = this.requireTeam(params.team);
    return { status: 200, body: { id, name, aadGroupId, tenantId: cast.tenantId } };
  }

  private requireTeam(id?: string): Team {
    const team = this.world.directory.teams.find(({ teamsTeamId }) => teamsTeamId === id);
    if (!team) throw new Refusal(404, 'ConversationNotFound', `No team ${id}.`);
    return team;
  }

  private requireAccount(id?: string): Account {
    const keys = ['teamsId', 'directoryId', 'upn', 'email'] as const;
    const account = keys.map((key) => this.world.directory.find(key, id)).find(Boolean);
    if (!account) throw new Refusal(404, 'MemberNotFoundInConversation');
    return account;
  }
}

function wireMember(account: Account): object {
  if (isBot(account)) return { id: account.teamsId, name: account.name, userRole: 'bot' };
  return {
    id: account.teamsId,
    name: account.name,
    aadObjectId: account.directoryId,
    email: account.email,
    userPrincipalName: account.upn,
    tenantId: account.outsider ? cast.otherTenantId : cast.tenantId,
    userRole: account.guest ? 'guest' : 'user',
  };
}

function acceptActivity(body: unknown): MessageActivity {
  const activity = parseOrRefuse(messageActivity, body, 400, 'BadSyntax');
  if (JSON.stringify(activity).length * 2 > MAX_UTF16_BYTES) {
    throw new Refusal(413, 'MessageSizeTooBig', 'The message is over 100 KB in UTF-16.');
  }
  return activity;
}
