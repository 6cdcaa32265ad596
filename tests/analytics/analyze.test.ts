import { teamChat } from '@rookery/simulator';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runCli } from '../support/build';

const folder = mkdtempSync(join(tmpdir(), 'rookery-analyze-'));
afterAll(() => rmSync(folder, { recursive: true }));

const people = (size: number) => Array.from({ length: size }, (_, index) => `person${index}`);
const month = (size: number) =>
  teamChat({ people: people(size), end: Date.parse('2026-04-01'), seed: 1 });

function save(messages: object[]): string {
  const path = join(folder, 'chat.jsonl');
  writeFileSync(path, messages.map((message) => JSON.stringify(message)).join('\n'));
  return path;
}

async function analyze(path: string, ...flags: string[]) {
  const { status, stdout } = await runCli(['analyze', path, '--json', ...flags]);
  expect(status).toBe(0);
  return JSON.parse(stdout);
}

test('the aggregate report names no person and no message', async () => {
  const page = join(folder, 'report.html');
  const { stdout, stderr } = await runCli(['analyze', save(month(12)), '--html', page]);
  const html = readFileSync(page, 'utf8');
  for (const output of [stdout, html]) expect(output).toContain('got no answer in time');
  const json = JSON.stringify(await analyze(save(month(12))));
  expect(stdout + html + json).not.toMatch(/person\d|\bm\d+\b|friction/i);
  expect(stderr).toBe('');
});

test('detailed mode points to threads that are stuck', async () => {
  const chat = month(12);
  const { threads } = await analyze(save(chat), '--mode', 'detailed');
  const { thread } = threads.find(({ type }: { type: string }) => type === 'open_loop');
  expect(chat.filter((message) => [message.id, message.thread].includes(thread))).toHaveLength(1);
});

test('a team of 9 gets no figures, yet --messages reads every message', async () => {
  const chat = month(9);
  const result = await analyze(save(chat), '--messages', '--mode', 'detailed');
  expect(result).toMatchObject({ withheld: { reason: 'too_few_members' }, facts: [] });
  expect([result.scores, result.threads]).toEqual([undefined, undefined]);
  expect(result.messages).toHaveLength(chat.length);
  const friction = expect.any(Boolean);
  expect(result.messages).toContainEqual({ id: 'm1', replyTo: null, request: true, friction });
  expect(result.messages).toContainEqual({ id: 'm2', replyTo: 'm1', request: false, friction });
});

test('the same export twice over counts once', async () => {
  const chat = month(12);
  const once = await analyze(save(chat));
  const twice = await analyze(save([...chat, ...chat]));
  expect(twice.counts).toEqual({ read: chat.length, skipped: chat.length });
  expect(twice.activity).toEqual(once.activity);
});

test('replies to a root from before the export are one thread', async () => {
  const replies = people(10).map((author, id) => ({
    id,
    channel: 'dev',
    author,
    time: `2026-03-05T${10 + id}:00Z`,
    text: id === 0 ? 'Does anyone know where the logs are?' : 'In the bucket.',
    thread: 'old',
  }));
  const { activity } = await analyze(save(replies));
  expect(activity.counts).toMatchObject({ question: 1, answered_1h: 1 });
});

test('an author missing from users.json does not lift a team over the floor', async () => {
  const slack = join(folder, 'slack');
  mkdirSync(join(slack, 'dev'), { recursive: true });
  const write = (name: string, list: object[]) =>
    writeFileSync(join(slack, name), JSON.stringify(list));
  write(
    'users.json',
    people(9).map((id) => ({ id })),
  );
  write('channels.json', [{ name: 'dev', members: people(12) }]);
  write(
    'dev/2026-03-02.json',
    people(12).map((user, n) => ({ user, ts: `177244200${n % 10}.0000${n}` })),
  );
  expect(await analyze(slack)).toMatchObject({
    counts: { read: 12, skipped: 0 },
    withheld: { reason: 'too_few_members' },
  });
});

test.each([
  [['missing.jsonl'], 'Cannot read missing.jsonl'],
  [['chat.jsonl', '--timezone', 'Mars/Olympus'], 'expected an IANA time zone'],
  [['chat.jsonl', '--html', './chat.jsonl'], 'names the export itself'],
])('%j is bad usage', async (args, message) => {
  const result = await runCli(['analyze', '--json', ...args], { cwd: folder });
  expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});
