import {
  AnthropicModel,
  type AnthropicOptions,
  type ModelMessage,
  type ModelRequest,
  type Usage,
} from '@rookery/connectors/anthropic';
import { startSimulator, tool, type ApiFault, type Simulator, type Turn } from '@rookery/simulator';

const operation = 'anthropic.messages';
let sim: Simulator;
let tasks = 0;

beforeAll(async () => {
  sim = await startSimulator();
});
afterEach(() => sim.faults.clear());
afterAll(() => sim.close());

function model(options?: Partial<AnthropicOptions>): AnthropicModel {
  const { ANTHROPIC_API_KEY: apiKey, ANTHROPIC_BASE_URL: baseUrl } = sim.environment.anthropic;
  return new AnthropicModel({ apiKey, baseUrl, ...options });
}

/** The opening request of a new conversation that will take these turns. */
function scripted(...turns: Turn[]): ModelRequest {
  const task = `Task ${++tasks}.`;
  sim.anthropic.script({ match: task, steps: { implement: turns } });
  return {
    model: 'claude-opus-5-5',
    system: `${task} ${'Work with care. '.repeat(200)}`,
    tools: [{ name: 'edit', input_schema: { type: 'object' } }],
    messages: [
      { role: 'user', content: task },
      { role: 'user', content: '## Step: implement' },
    ],
    maxTokens: 32_000,
    effort: 'high',
  };
}

test('a reply survives storage, goes back unchanged, and the next call reads the cache', async () => {
  const write = tool.write('日本語.txt', 'a "quoted" 🐦\n'.repeat(9));
  const request = scripted({ text: ' ', tools: [write] }, { text: 'Done.' });
  const first = await model().respond(request);
  expect(first).toMatchObject({
    stopReason: 'tool_use',
    content: [{ type: 'thinking' }, { type: 'tool_use', ...write }],
    usage: { input: 0, cacheRead: 0 },
  });

  const { id } = first.content.find((block) => block.type === 'tool_use')!;
  const messages: ModelMessage[] = [
    ...request.messages,
    { role: 'assistant', content: JSON.parse(JSON.stringify(first.content)) },
    { role: 'user', content: [{ type: 'tool_result', tool_use_id: id, content: 'Written.' }] },
  ];
  const second = await model().respond({ ...request, messages });
  expect(second.content.at(-1)).toMatchObject({ text: 'Done.' });
  expect(second.usage.cacheRead).toBe(first.usage.cacheWrite);
  expect(sim.anthropic.requests.at(-1)).toMatchObject({ completed: true, usage: second.usage });
  expect(sim.anthropic.lastRequest()).toMatchObject({ output_config: { effort: 'high' } });

  const other = await model().respond({ ...scripted(), system: request.system });
  expect(other.usage.cacheRead).toBeGreaterThan(0);
});

test('a refusal carries its reason, and a call that was cut off has part of its input', async () => {
  const refused = await model().respond(scripted({ stopReason: 'refusal', text: 'Not that.' }));
  expect(refused).toMatchObject({ stopReason: 'refusal', refusal: 'Not that.' });

  const tools = [tool.write('a.txt', 'long '.repeat(50))];
  const cut = await model().respond(scripted({ stopReason: 'max_tokens', tools }));
  expect(cut.stopReason).toBe('max_tokens');
  expect(cut.content.at(-1)).toHaveProperty('input', { path: 'a.txt' });
});

test.each([
  ['error-event', 'overloaded_error'],
  ['cut', 'broken_stream'],
  ['stall', 'stalled'],
] as const)('a stream that ends in %s is counted, and may be retried', async (stream, code) => {
  const request = scripted({ text: 'Done.', stream, usage: { input: 700 } });
  const heard: Usage[] = [];
  const broken = model({ idleTimeoutMs: 500 }).respond(request, {
    onUsage: (usage) => heard.push(usage),
  });
  await expect(broken).rejects.toMatchObject({ kind: 'retry', details: { code } });
  expect(heard).toMatchObject([{ input: 700, output: 1 }]);
  expect(sim.anthropic.requests.at(-1)).toMatchObject({ completed: false, usage: heard[0] });

  const reply = await model().respond(request, { onUsage: (usage) => heard.push(usage) });
  expect(heard.at(-1)).toEqual(reply.usage);
});

const error = (status: number, code?: string): ApiFault => ({ kind: 'error', status, code });
const saying = (text: string) => ({ message: expect.stringContaining(text) });
const tooLong = { details: { code: 'prompt_too_long' } };

test.each<[ApiFault, string, object]>([
  [{ kind: 'rate-limit', retryAfterSeconds: 7 }, 'retry', { details: { retryAfterMs: 7000 } }],
  [error(500), 'retry', {}],
  [error(529), 'retry', { details: { code: 'overloaded_error' } }],
  [{ kind: 'lost-answer' }, 'retry', {}],
  [error(401), 'operator', saying('ANTHROPIC_API_KEY')],
  [error(402), 'operator', saying('billing details')],
  [error(403), 'operator', saying('claude-opus-5-5')],
  [error(404), 'operator', saying('ANTHROPIC_BASE_URL')],
  [error(429, 'enforced_spend_limit_reached'), 'operator', saying('spend limit')],
  [error(400, 'usage_limit'), 'operator', saying('spend limit')],
  [error(400, 'prompt_too_long'), 'permanent', tooLong],
  [error(413), 'permanent', tooLong],
  [error(400), 'permanent', saying('A simulated fault.')],
])('%j is tried once and reported as %s', async (fault, kind, expected) => {
  const { length } = sim.calls;
  sim.faults.add({ operation, fault });
  await expect(model().respond(scripted())).rejects.toMatchObject({ kind, ...expected });
  expect(sim.calls).toHaveLength(length + 1);
});

test('an answer that never starts counts as a stall', async () => {
  sim.faults.add({ operation, fault: { kind: 'hold', at: 'after' } });
  await expect(model({ idleTimeoutMs: 50 }).respond(scripted())).rejects.toMatchObject({
    kind: 'retry',
    details: { code: 'stalled' },
  });
});

test("an abort rethrows the signal's reason, before the stream or during it", async () => {
  const reason = new Error('Cancelled.');
  const [early, late] = [new AbortController(), new AbortController()];
  const hold = sim.faults.add({ operation, fault: { kind: 'hold', at: 'after' } });
  const held = model().respond(scripted(), { signal: early.signal });
  await hold.reached;
  early.abort(reason);
  await expect(held).rejects.toBe(reason);

  const streaming = model().respond(scripted({ text: 'Slow.', stream: 'stall' }), {
    signal: late.signal,
    onUsage: () => late.abort(reason),
  });
  await expect(streaming).rejects.toBe(reason);
});

test('headers in the environment are not sent', async () => {
  process.env.ANTHROPIC_CUSTOM_HEADERS = 'x-ambient: yes';
  const client = model();
  delete process.env.ANTHROPIC_CUSTOM_HEADERS;
  await client.respond(scripted());
  expect(sim.calls.at(-1)!.request.headers).not.toHaveProperty('x-ambient');
});
