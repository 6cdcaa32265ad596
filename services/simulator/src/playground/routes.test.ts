import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { fileURLToPath } from 'node:url';
import { cast } from '../index';
import { slackClient, useSimulator } from '../test-support/harness';
import type { Action, Snapshot } from './protocol';

const playgroundDir = fileURLToPath(new URL('../../playground', import.meta.url));
const harness = useSimulator(() => ({ playgroundDir }));
const ask: Action = {
  type: 'teams.mention',
  person: cast.people.rita.directoryId,
  channel: cast.teams.design.teamsChannel,
  text: 'help',
};

/** Not `fetch`, which will not send another Host header. */
async function act(action: object, headers = {}): Promise<number | undefined> {
  const url = `${harness.sim.url}/playground/actions`;
  const sent = request(url, { method: 'POST', headers, agent: false }).end(JSON.stringify(action));
  const [response] = (await once(sent, 'response')) as [IncomingMessage];
  return response.resume().statusCode;
}

const snapshot = async () =>
  (await (await fetch(`${harness.sim.url}/playground/state`)).json()) as Snapshot;

test('serves the page under a policy that allows nothing from outside', async () => {
  const page = await fetch(harness.sim.url);

  expect(await page.text()).toContain('Rookery playground');
  expect(page.headers.get('content-security-policy')).toContain("default-src 'none'");
});

test('an action reaches Rookery and shows in the next snapshot', async () => {
  expect(await act(ask, { origin: harness.sim.url })).toBe(200);

  expect(harness.received).toMatchObject([{ path: '/api/messages' }]);
  expect((await snapshot()).teamsMessages).toMatchObject([{ plainText: '@Rookery help' }]);
});

test.each([
  { origin: 'https://elsewhere.test' },
  { 'sec-fetch-site': 'same-site' },
  { host: 'elsewhere.test', origin: 'http://elsewhere.test' },
])('refuses an action with %j', async (headers) => {
  expect(await act(ask, headers)).toBe(403);
  expect(harness.received).toEqual([]);
});

test('the switch that loses one answer turns itself off', async () => {
  await act({ type: 'fault', name: 'lose-answer', on: true });
  expect((await snapshot()).activeFaults).toEqual(['lose-answer']);

  const message = { channel: cast.slack.adminChannel, text: 'hi' };
  await expect(slackClient(harness.sim).chat.postMessage(message)).rejects.toThrow();
  expect((await snapshot()).activeFaults).toEqual([]);
});
