import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { CallRequest } from '../core/calls';
import { parseOrRefuse, Refusal } from '../core/refusal';
import type { World } from '../core/world';
import type { Account } from '../directory/directory';
import type { GraphEndpoint } from './endpoint';
import type { Guests } from './guests';
import { page, parseFilter, type Comparison } from './odata';

const DEFAULT_SELECT = 'id,displayName,mail,userPrincipalName';
const FILTERABLE = [
  'id',
  'accountEnabled',
  'userPrincipalName',
  'mail',
  'proxyAddresses/any',
  'otherMails/any',
];

const newInvitation = z.object({
  invitedUserEmailAddress: z.string(),
  inviteRedirectUrl: z.url(),
  invitedUserDisplayName: z.string().optional(),
  sendInvitationMessage: z.boolean().default(false),
});

export function userEndpoints(world: World, guests: Guests): GraphEndpoint[] {
  const { directory } = world;

  const userOf = (account: Account): User => ({
    id: account.directoryId,
    displayName: account.name,
    mail: account.email,
    userPrincipalName: account.upn,
    proxyAddresses: [`SMTP:${account.email}`, ...account.aliases.map((alias) => `smtp:${alias}`)],
    otherMails: account.otherMails,
    userType: account.guest ? 'Guest' : 'Member',
    accountEnabled: !account.deactivated,
    externalUserState: guests.wasInvited(account)
      ? 'PendingAcceptance'
      : account.guest
        ? 'Accepted'
        : null,
  });

  const getUser = (request: CallRequest, key?: string) => {
    const account = directory.find('directoryId', key) ?? directory.find('upn', key);
    if (!account || !guests.isVisible(account)) {
      throw new Refusal(404, 'Request_ResourceNotFound', `There is no user ${key}.`);
    }
    return { status: 200, body: select(userOf(account), request) };
  };

  return [
    {
      operation: 'graph.me',
      method: 'GET',
      path: '/me',
      handle(request, { userId }) {
        if (!userId) throw new Refusal(400, 'BadRequest', '/me needs a delegated token.');
        return getUser(request, userId);
      },
    },
    {
      operation: 'graph.getUser',
      method: 'GET',
      path: '/users/:user',
      handle: (request) => getUser(request, request.params.user),
    },
    {
      operation: 'graph.findUsers',
      method: 'GET',
      path: '/users',
      handle(request) {
        const { $filter, $top } = request.query;
        const tests = $filter === undefined ? [() => true] : parseFilter($filter).map(testFor);
        const users = directory.accounts
          .filter((account) => guests.isVisible(account))
          .map(userOf)
          .filter((user) => tests.some((test) => test(user)))
          .map((user) => select(user, request));
        return page(world.url, request, users, Number($top) || 100);
      },
    },
    {
      operation: 'graph.invite',
      method: 'POST',
      path: '/invitations',
      handle({ body }) {
        const wanted = parseOrRefuse(newInvitation, body, 400, 'BadRequest');
        const { directoryId } = guests.invite(
          {
            email: wanted.invitedUserEmailAddress,
            redirectUrl: wanted.inviteRedirectUrl,
            mailSent: wanted.sendInvitationMessage,
          },
          wanted.invitedUserDisplayName,
        );
        const id = randomUUID();
        const created = {
          id,
          status: 'PendingAcceptance',
          inviteRedeemUrl: `https://invitations.example.test/redeem/${id}`,
          invitedUser: { id: directoryId },
        };
        return { status: 201, body: { ...wanted, ...created } };
      },
    },
  ];
}

type User = Record<string, unknown>;

function testFor({ property, any, value }: Comparison): (user: User) => boolean {
  if (!FILTERABLE.includes(any ? `${property}/any` : property)) {
    throw new Refusal(400, 'Request_UnsupportedQuery', `Cannot filter on ${property} that way.`);
  }
  return (user) => [user[property]].flat().some((held) => String(held).toLowerCase() === value);
}

function select(user: User, { query }: CallRequest): User {
  const names = (query.$select ?? DEFAULT_SELECT).split(',').map((name) => name.trim());
  return Object.fromEntries(names.map((name) => [name, user[name] ?? null]));
}
