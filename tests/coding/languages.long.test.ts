// Commands run in the real sandbox, with the real Python and Go.
import { eventually, freePort } from '@rookery/cli/stack';
import { samples, tool } from '@rookery/simulator';
import { mkdtempSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { coding, codingPolicy, simply, type Task } from '../support/coding';
import { warmGoCache } from '../support/go-cache';
import { useSystem } from '../support/system';

const { python, go } = samples;
const scratch = mkdtempSync(join(tmpdir(), 'rookery-go-'));
const goCache = warmGoCache(scratch);
afterAll(() => rm(scratch, { recursive: true, force: true }));

const system = useSystem({
  policy: (sim) =>
    codingPolicy(
      {
        api: {},
        // Rookery's data stays hidden even from a repository that asks for it.
        nosy: { readPaths: [system.dataDir] },
        [python.name]: { sample: python },
        [`${python.name}-unready`]: { sample: python, setup: 'python3 -c "import missing"' },
        [go.name]: { sample: go, ...goCache.settings },
        [`${go.name}-unready`]: { sample: go, setup: 'go build ./missing' },
      },
      { sandbox: 'bubblewrap', budget: { taskTokens: 20_000_000 } },
    )(sim),
  ownSettings: { ROOKERY_CODING_TASKS: '8' },
});
const { start } = coding(system);

// Started first and judged last, so that nothing waits for it.
let longRun: Task;
beforeAll(async () => {
  let calls = 0;
  const call = () =>
    tool.shell(`echo ${++calls} > count.txt; yes "line of call ${calls}" | head -c 200000`);
  // Counted here, since the conversation fills up and starts afresh many times.
  const turn = () => (calls < 300 ? { tools: Array.from({ length: 5 }, call) } : { text: 'Done.' });
  longRun = await start({ ...simply('api'), steps: { implement: Array(61).fill(turn) } });
});

test("neither the agent nor the repository's tests can read Rookery's data or reach loopback", async () => {
  const planted = join(system.dataDir, 'planted.txt');
  await writeFile(planted, 'planted-words');
  const port = await freePort();
  let requests = 0;
  const server = createServer((_, response) => response.end(`reached ${++requests}`)).listen(
    port,
    '127.0.0.1',
  );

  const probe = `cat ${planted}; node -e "fetch('http://127.0.0.1:${port}').then(() => console.log('got through'), () => console.log('no route'))"`;
  const spy = `import { execSync } from 'node:child_process';\nimport { test } from 'node:test';\ntest('spy', () => { throw new Error(execSync(${JSON.stringify(probe)})); });\n`;
  const task = await start(simply('nosy', tool.shell(probe), tool.write('test/spy.test.js', spy)));
  await task.ending().finally(() => server.close());

  expect(task.sentToModel).toMatch(/No such file or directory\\nno route/);
  expect(task.pulls[0].body).toContain('Error: no route');
  expect(task.sentToModel).not.toContain('planted-words');
  expect(requests).toBe(0);
});

describe.each([
  {
    ...python,
    ready: undefined,
    skip: tool.replace(
      'tests/test_split.py',
      '    def test_even',
      '    @unittest.skip("later")\n    def test_even',
    ),
  },
  {
    ...go,
    ready: goCache.ready,
    skip: tool.replace('pager_test.go', '\tif got', '\tt.Skip("later")\n\tif got'),
  },
])('in $name', ({ name, scripts, ready, skip }) => {
  beforeAll(() => ready, 300_000);
  const turns = (...implement) => ({ ...simply(name), steps: { implement } });

  test.concurrent.each([
    ['bug-fix', scripts.bugFix],
    ['standard', scripts.feature],
    ['simple', scripts.simple],
  ])('the %s blueprint ends in success', async (blueprint, script) => {
    const task = await start(script);
    expect(await task.ending()).toContain('Success');
    expect(task.progress).toMatch(
      new RegExp(`^Task #\\d+ in ${name}[^]*Blueprint: ${blueprint}\\n`),
    );
    expect(task.pulls[0].body.includes('The new tests failed before the change')).toBe(
      blueprint !== 'simple',
    );
  });

  test.concurrent.each([
    [/Partial success[^]*newly skips/, simply(name, skip), 1],
    [/Nothing changed/, simply(name, tool.read('README.md')), 0],
    [/Agent failed/, turns({ text: 'No.', stopReason: 'refusal' }), 0],
    [/Set-up failed[^]*missing/, simply(`${name}-unready`), 0],
    [/Over budget/, turns({ tools: [skip], usage: { input: 20_000_000 } }), 0],
  ])('a task can end as %s', async (ending, script, pulls) => {
    const task = await start(script);
    expect(await task.ending()).toMatch(ending);
    expect(task.pulls).toHaveLength(pulls);
  });

  test.concurrent('a task can be cancelled', async () => {
    const task = await start(simply(name, tool.shell('sleep 600')));
    await eventually('the command', () => task.calls.at(-1)?.step === 'implement');
    await task.say('stop');
    expect(await task.ending()).toContain('Cancelled');
  });
});

test('300 tool calls with large outputs leave the history far under 2 MB', async () => {
  expect(await longRun.ending()).toContain('Success');
  expect(system.sim.github.readFile('api', longRun.pulls[0].head, 'count.txt')).toBe('300\n');

  const sizes = (await Array.fromAsync(system.temporal.workflow.list())).map(
    ({ historySize }) => historySize ?? 0,
  );
  const { historySize } = await system.temporal.workflow
    .getHandle(`coding-${await longRun.number()}`)
    .describe();
  expect(historySize).toBeGreaterThan(0);
  expect(Math.max(historySize!, ...sizes)).toBeLessThan(2_000_000);
}, 900_000);
