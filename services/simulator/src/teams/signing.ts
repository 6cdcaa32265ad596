import { createHmac } from 'node:crypto';
import { UnsecuredJWT } from 'jose';
import { epochSeconds } from '../core/clock';
import { SigningKey } from '../core/signing-key';
import type { WebhookRequest } from '../core/webhooks';
import type { World } from '../core/world';
import { credentials, prefixes, serviceUrlAt } from '../environment';
import { dialect } from './connector-api';

export type TeamsCredential =
  | 'valid'
  | 'missing'
  /** Names the published key, but is signed with another. */
  | 'forged'
  /** Has `alg: none`. */
  | 'unsigned'
  | 'expired'
  | 'future'
  | 'wrong-audience'
  | 'wrong-issuer'
  /** The activity names another service URL than the token does. */
  | 'wrong-service-url'
  /** The activity names none, which makes botbuilder skip that comparison. */
  | 'no-service-url'
  /** Signed with a published key that is not endorsed for Teams. */
  | 'unendorsed'
  /** A good token on an activity from another tenant. */
  | 'other-tenant';

export type OutgoingWebhookCredential =
  | 'valid'
  | 'missing'
  | 'forged'
  /** The HMAC holds no time, so this is a correctly signed activity that is a day old. */
  | 'expired'
  /** Signed with the token of some other webhook. */
  | 'wrong-audience'
  | 'tampered'
  | 'other-tenant';

const ISSUER = 'https://api.botframework.com';
const ENDORSEMENTS = { teams: ['msteams'], webchat: ['webchat'] };
const CLOCK_ERROR_SECONDS: Partial<Record<TeamsCredential, number>> = {
  expired: -7200,
  future: 3600,
};

let forgersKey: SigningKey | undefined;

export function publishKeys(world: World): void {
  world.gateway.serve(`${prefixes.botFramework}/v1/.well-known`, dialect, [
    {
      operation: 'teams.openIdMetadata',
      method: 'GET',
      path: '/openidconfiguration',
      handle: () => ({
        status: 200,
        body: {
          issuer: ISSUER,
          jwks_uri: `${world.url}${prefixes.botFramework}/v1/.well-known/keys`,
          id_token_signing_alg_values_supported: ['RS256'],
        },
      }),
    },
    {
      operation: 'teams.keys',
      method: 'GET',
      path: '/keys',
      handle() {
        const keys = Object.entries(ENDORSEMENTS).map(([kid, endorsements]) => ({
          ...world.signingKey.publicJwk,
          use: 'sig',
          kid,
          endorsements,
        }));
        return { status: 200, body: { keys } };
      },
    },
  ]);
}

export async function withBotToken(
  world: World,
  activity: object,
  credential: TeamsCredential = 'valid',
): Promise<WebhookRequest> {
  const serviceUrl = credential === 'wrong-service-url' ? `${world.url}/elsewhere/` : undefined;
  const body = JSON.stringify({
    ...activity,
    ...((serviceUrl ?? credential === 'no-service-url') && { serviceUrl }),
  });
  if (credential === 'missing') return messagesRequest(body);
  return messagesRequest(body, `Bearer ${await botToken(world, credential)}`);
}

async function botToken(world: World, credential: TeamsCredential): Promise<string> {
  const issuedAt = epochSeconds() + (CLOCK_ERROR_SECONDS[credential] ?? 0);
  const claims = {
    iss: credential === 'wrong-issuer' ? 'https://issuer.elsewhere.test' : ISSUER,
    aud: credential === 'wrong-audience' ? credentials.graph.id : credentials.bot.id,
    serviceurl: serviceUrlAt(world.url),
    nbf: issuedAt,
    exp: issuedAt + 3600,
  };
  if (credential === 'unsigned') return new UnsecuredJWT(claims).encode();
  const key = credential === 'forged' ? (forgersKey ??= SigningKey.generate()) : world.signingKey;
  return key.sign(claims, credential === 'unendorsed' ? 'webchat' : 'teams');
}

export function withHmac(
  activity: object,
  credential: OutgoingWebhookCredential = 'valid',
): WebhookRequest {
  const dayOld = { timestamp: new Date(Date.now() - 86_400_000).toISOString() };
  const body = JSON.stringify({ ...activity, ...(credential === 'expired' && dayOld) });
  if (credential === 'missing') return messagesRequest(body);
  const knowsToken = credential !== 'forged' && credential !== 'wrong-audience';
  const key = knowsToken ? Buffer.from(credentials.outgoingWebhookToken, 'base64') : credential;
  const signature = createHmac('sha256', key).update(body).digest('base64');
  return messagesRequest(credential === 'tampered' ? `${body} ` : body, `HMAC ${signature}`);
}

function messagesRequest(body: string, authorization?: string): WebhookRequest {
  const headers = { 'content-type': 'application/json', ...(authorization && { authorization }) };
  return { path: '/api/messages', headers, body };
}
