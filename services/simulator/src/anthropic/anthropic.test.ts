import Anthropic from '@anthropic-ai/sdk';
import { startSimulator, tool, type Seen, type Simulator } from '../index';

type Params = Anthropic.MessageCreateParamsNonStreaming;
type UserBlock = Anthropic.TextBlockParam | Anthropic.ToolResultBlockParam;

let sim: Simulator;
let client: Anthropic;

beforeAll(async () => {
  sim = await startSimulator();
  const { ANTHROPIC_API_KEY: apiKey, ANTHROPIC_BASE_URL: baseURL } = sim.environment.anthropic;
  client = new Anthropic({ apiKey, baseURL, maxRetries: 0 });
});
afterAll(() => sim.close());

const text = (words: string) => ({ type: 'text', text: words }) as const;
const user = (...content: UserBlock[]) => ({ role: 'user', content }) as const;
const result = (id: string, content = 'ok') =>
  ({ type: 'tool_result', tool_use_id: id, content, is_error: content !== 'ok' }) as const;
const callsIn = ({ content }: Anthropic.Message) => content.filter((b) => b.type === 'tool_use');
const textIn = ({ content }: Anthropic.Message) => content.find((b) => b.type === 'text')?.text;

function conversation(task: string) {
  const params: Params = {
    model: 'claude-opus-5-5',
    max_tokens: 1000,
    system: 'Write code.',
    tools: [{ name: 'read', input_schema: { type: 'object' } }],
    messages: [user(text(task))],
  };
  const say = async (...blocks: UserBlock[]) => {
    params.messages.push(user(...blocks));
    const reply = await client.messages.create(params);
    params.messages.push({ role: 'assistant', content: reply.content });
    return reply;
  };
  return { params, say };
}

describe('the script', () => {
  test('follows steps, occurrences and turns', async () => {
    const repair = (occurrence: number) => [{ text: `Repair ${occurrence}.` }];
    sim.anthropic.script({ match: /steps/g, steps: { repair: [{ text: 'Superseded.' }] } });
    sim.anthropic.script({ match: /steps/g, steps: { repair } });
    const { say } = conversation('Walk the steps.');

    expect(textIn(await say(text('## Step: scan\nLook.')))).toContain('scripted');
    expect(textIn(await say(text('## Step: repair')))).toBe('Repair 1.');
    expect(textIn(await say(text('## Step: repair')))).toBe('Repair 2.');
    expect(textIn(await say(text('Go on.')))).toContain('scripted');
    expect(sim.anthropic.requests.at(-1)).toMatchObject({ step: 'repair', occurrence: 2, turn: 2 });
  });

  test('makes interrupted calls again, then goes on as if they had worked', async () => {
    let seen: Seen | undefined;
    const report = (given: Seen) => ((seen = given), { text: 'Read both.' });
    const fix = [{ tools: [tool.read('a'), tool.read('b')] }, report];
    sim.anthropic.script({ match: 'Crash', steps: { fix } });
    const { say } = conversation('Crash midway.');

    const [a, b] = callsIn(await say(text('## Step: fix\nFix it.')));
    const again = callsIn(await say(result(b!.id, 'Interrupted.'), result(a!.id, 'No such file.')));
    expect(again).toMatchObject([tool.read('b')]);
    await say(result(again[0]!.id), text('## Message from Rita\nHurry.'));
    expect(seen).toEqual({
      lastResults: [
        { content: 'No such file.', isError: true },
        { content: 'ok', isError: false },
      ],
      steering: ['## Message from Rita\nHurry.'],
      stepPrompt: '## Step: fix\nFix it.',
      maxTokens: 1000,
    });
  });

  test('gives a repeated call the same reply, streamed or not', async () => {
    const { params } = conversation('fix the Login bug');
    params.messages.push(user(text('## Step: scan')));
    const reply = await client.messages.create(params);
    expect(callsIn(reply)).toHaveLength(2);
    expect((await client.messages.stream(params).finalMessage()).content).toEqual(reply.content);
  });

  test('names branches, and owns up to a task that it does not know', async () => {
    const name = (task: string) =>
      client.messages.create({ ...conversation(task).params, tools: [], system: 'A branch name.' });
    expect(textIn(await name('fix the login bug'))).toBe('fix-login-email-case');
    expect((await name('paint the shed')).content).toEqual([]);
    const reply = await conversation('paint the shed').say(text('## Step: implement'));
    expect(textIn(reply)).toMatch(/scripted.*ANTHROPIC_API_KEY in \.env/);
  });
});

describe('a request', () => {
  let valid: Params;
  let id: string;
  const answeredWith = (...blocks: UserBlock[]) => ({
    messages: valid.messages.with(-1, user(...blocks)),
  });
  const edited = (from: string | RegExp, to: string) =>
    JSON.parse(JSON.stringify(valid).replace(from, to));

  beforeAll(async () => {
    sim.anthropic.script({ match: 'Rules', steps: { fix: [{ tools: [tool.read('a')] }] } });
    const { params, say } = conversation('Rules apply.');
    id = callsIn(await say(text('## Step: fix')))[0]!.id;
    valid = { ...params, messages: [...params.messages, user(result(id))] };
  });

  test.each<[string, () => object]>([
    ['no tool_result', () => answeredWith(text('Hello.'))],
    ['before any other', () => answeredWith(text('Hello.'), result(id))],
    ['tool_use_id: other', () => answeredWith(result(id), result('other'))],
    ['repeated', () => answeredWith(result(id), result(id))],
    ['non-empty content', () => answeredWith()],
    ['non-whitespace', () => answeredWith(result(id), text(' '))],
    ['prefill', () => ({ messages: [...valid.messages, { role: 'assistant', content: 'I' }] })],
    ['temperature', () => ({ temperature: 0 })],
    ['thinking.type', () => ({ thinking: { type: 'disabled' } })],
    ['tool_choice', () => ({ tool_choice: { type: 'any' } })],
    ['/tools/0/name', () => edited('"read"', '"read file"')],
    ['max_tokens', () => ({ max_tokens: 0 })],
    ['different conversation', () => ({ system: 'Write prose.' })],
    ['different conversation', () => ({ tools: [] })],
    ['different conversation', () => edited('Rules apply.', 'Rules bend.')],
    ['invalid signature', () => edited('"thinking":""', '"thinking":"Altered."')],
    ['prompt is too long', () => answeredWith(result(id, 'x'.repeat(4_000_000)))],
  ])('is refused: %s', async (problem, change) => {
    await expect(client.messages.create({ ...valid, ...change() })).rejects.toMatchObject({
      status: 400,
      apiMessage: expect.stringContaining(problem),
    });
  });

  test('needs the key and a known model', async () => {
    const stranger = client.withOptions({ apiKey: 'made-up' });
    await expect(stranger.messages.create(valid)).rejects.toMatchObject({ status: 401 });
    const unknown = client.messages.create({ ...valid, model: 'claude-opus-9' });
    await expect(unknown).rejects.toMatchObject({ status: 404 });
  });

  test('may reorder keys, mark the cache, drop thinking, or use the older headers', async () => {
    const reordered: Params = {
      ...valid,
      system: [{ ...text('Write code.'), cache_control: { type: 'ephemeral' } }],
      tools: [{ input_schema: { type: 'object' }, name: 'read' }],
    };
    const forgetful = { ...edited(/{"type":"thinking".*?},/, ''), system: 'New.', top_k: 5 };
    const headers = {
      authorization: null,
      'x-api-key': client.apiKey,
      'anthropic-version': '2023-06-01',
    };
    expect(await client.messages.create(reordered)).toHaveProperty('stop_reason', 'end_turn');
    expect(await client.messages.create(forgetful, { headers })).toHaveProperty('role');
  });

  test('is kept whole by lastRequest, and not by the call log', async () => {
    await client.messages.create(valid);
    expect(sim.anthropic.lastRequest('Rules')!.messages).toHaveLength(3);
    expect(sim.calls.at(-1)!.request.body).toEqual({ model: valid.model, max_tokens: 1000 });
  });
});

test('the cache takes only long prefixes, and forgets them after five minutes', async () => {
  const usageOf = async (task: string) => {
    const { params } = conversation(task);
    const reply = await client.messages.create({ ...params, cache_control: { type: 'ephemeral' } });
    return [reply.usage.cache_creation_input_tokens, reply.usage.cache_read_input_tokens];
  };
  const long = 'word '.repeat(1000);
  expect(await usageOf('Short.')).toEqual([0, 0]);
  const [written] = await usageOf(long);
  expect(written).toBeGreaterThan(1000);
  expect(await usageOf(long)).toEqual([0, written]);
  sim.clock.advance(300_000);
  expect(await usageOf(long)).toEqual([written, 0]);
});

test('a held reply is completed only once it is released', async () => {
  const fault = { kind: 'hold', at: 'after' } as const;
  const hold = sim.faults.add({ operation: 'anthropic.messages', fault });
  const reply = conversation('Wait.').say(text('## Step: fix'));
  await hold.reached;
  const call = sim.anthropic.requests.at(-1);
  expect(call).toHaveProperty('completed', false);
  hold.release();
  await reply;
  expect(call).toHaveProperty('completed', true);
});
