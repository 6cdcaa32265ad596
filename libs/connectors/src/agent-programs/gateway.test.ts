import Anthropic from '@anthropic-ai/sdk';
import { Gateway } from './gateway';
import { streamOf } from './wire';

delete process.env.ANTHROPIC_CUSTOM_HEADERS; // No option of the SDK keeps it out.

let gateway: Gateway;
beforeEach(async () => void (gateway = await Gateway.open()));
afterEach(() => gateway.close());

const request = { model: 'any', max_tokens: 10, messages: [] };
const client = (apiKey = gateway.ticket) =>
  new Anthropic({ baseURL: `http://${gateway.address}`, apiKey, authToken: null, maxRetries: 0 });

test("the request that is waited for is held, and Anthropic's SDK reads the reply", async () => {
  const reply = client().messages.stream(request).finalMessage();
  expect(await gateway.next((body) => body)).toMatchObject(request);
  await expect(client().messages.create(request)).rejects.toThrow("not the agent's next turn");
  expect(gateway.isHolding).toBe(true);

  const calls = [{ id: 'toolu_1', name: 'Bash', input: { command: 'echo "é"\n\ndata: x' } }];
  gateway.reply(streamOf(calls, 'any'));
  expect(await reply).toMatchObject({ stop_reason: 'tool_use', content: calls });
  expect(gateway.isHolding).toBe(false);
});

test('all else is refused', async () => {
  void gateway.next(() => undefined);
  await expect(client('other').messages.create(request)).rejects.toMatchObject({ status: 401 });
  await expect(client().models.list()).rejects.toMatchObject({ status: 404 });
  await expect(client().messages.create(request)).rejects.toMatchObject({ status: 400 });
  expect(gateway.isHolding).toBe(false);
});

test.each([
  ['x-api-key', ''],
  ['authorization', 'Bearer '],
])('%s carries the ticket, and no other value passes', async (header, prefix) => {
  const statusWith = async (key: string) =>
    (await fetch(`http://${gateway.address}/`, { headers: { [header]: prefix + key } })).status;
  expect(await statusWith(gateway.ticket)).toBe(404);
  expect(await statusWith('other')).toBe(401);
  expect(await statusWith('')).toBe(401);
});
