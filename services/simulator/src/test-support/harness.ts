import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { webApi } from '@slack/bolt';
import { startSimulator, type Simulator, type SimulatorOptions } from '../index';

export interface Received {
  path: string;
  headers: IncomingHttpHeaders;
  body: string;
}

type Respond = (request: Received) => Promise<{ status: number; body?: unknown }>;

export interface Harness {
  sim: Simulator;
  /** The webhooks that reached the stand-in for Rookery. */
  received: Received[];
  respond: Respond;
}

/** Gives each test a fresh simulator, connected to a receiver that records what it is sent. */
export function useSimulator(options?: () => SimulatorOptions): Harness {
  const harness = {} as Harness;
  const receiver = createServer(async (request, response) => {
    const received = { path: request.url!, headers: request.headers, body: await text(request) };
    harness.received.push(received);
    const { status, body } = await harness.respond(received);
    response.writeHead(status).end(JSON.stringify(body));
  });

  beforeEach(async () => {
    harness.received = [];
    harness.respond = async () => ({ status: 200 });
    harness.sim = await startSimulator(options?.());
    await once(receiver.listen(0, '127.0.0.1'), 'listening');
    harness.sim.connect({ apiUrl: `http://127.0.0.1:${(receiver.address() as AddressInfo).port}` });
  });

  afterEach(async () => {
    await harness.sim.close();
    await once(receiver.close(), 'close');
  });
  return harness;
}

export function slackClient(sim: Simulator, token?: string): webApi.WebClient {
  const { SLACK_BOT_TOKEN, SLACK_API_URL } = sim.environment.slack;
  return new webApi.WebClient(token ?? SLACK_BOT_TOKEN, {
    slackApiUrl: SLACK_API_URL,
    retryConfig: { retries: 0 },
    rejectRateLimitedCalls: true,
    logLevel: webApi.LogLevel.ERROR,
  });
}

export async function appToken(sim: Simulator, app: 'bot' | 'graph'): Promise<string> {
  const { teams, graph } = sim.environment;
  const [client_id, client_secret, resource] =
    app === 'bot'
      ? [teams.BOT_ID, teams.BOT_PASSWORD, 'api.botframework.com']
      : [graph.MS_CLIENT_ID, graph.MS_CLIENT_SECRET, 'graph.microsoft.com'];
  const scope = `https://${resource}/.default`;
  const response = await fetch(`${graph.MS_LOGIN_URL}/${graph.MS_TENANT_ID}/oauth2/v2.0/token`, {
    method: 'POST',
    body: new URLSearchParams({
      grant_type: 'client_credentials',
      client_id,
      client_secret,
      scope,
    }),
  });
  return ((await response.json()) as { access_token: string }).access_token;
}
