// Commands run in the real sandbox, with the real Python and Go.
import { freePort } from '@rookery/cli/stack';
import { samples, tool } from '@rookery/simulator';
import { writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { coding, codingPolicy, simply } from '../support/coding';
import { useSystem } from '../support/system';

const repositories = Object.fromEntries(
  Object.values(samples).map((sample) => [sample.name, { sample }]),
);
const system = useSystem({
  policy: codingPolicy(repositories, { sandbox: 'bubblewrap', budget: { taskTokens: 20_000_000 } }),
  ownSettings: { ROOKERY_CODING_TASKS: '8' },
});
const { start } = coding(system);

describe.each([samples.python, samples.go])('in $name', ({ name, scripts }) => {
  test.concurrent.each([
    ['bug-fix', scripts.bugFix],
    ['standard', scripts.feature],
    ['simple', scripts.simple],
  ])(
    'the %s blueprint ends in a pull request',
    async (blueprint, script) => {
      const task = await start(script);
      expect(await task.ending()).toContain('Success');
      expect(task.progress).toMatch(
        new RegExp(`^Task #\\d+ in ${name}[^]*Blueprint: ${blueprint}\\n`),
      );
      expect(task.pulls[0].body.includes('The new tests failed before the change')).toBe(
        blueprint !== 'simple',
      );
    },
    300_000,
  );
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
  const task = await start(simply('api', tool.shell(probe), tool.write('test/spy.test.js', spy)));
  await task.ending().finally(() => server.close());

  expect(task.sentToModel).toMatch(/No such file or directory\\nno route/);
  expect(task.pulls[0].body).toContain('Error: no route');
  expect(task.sentToModel).not.toContain('planted-words');
  expect(requests).toBe(0);
});

test('300 tool calls with large outputs leave the history far under 2 MB', async () => {
  let calls = 0;
  const turn = () =>
    ++calls <= 300
      ? {
          tools: [
            tool.shell(`echo ${calls} > count.txt; yes "line of call ${calls}" | head -c 200000`),
          ],
        }
      : { text: 'Done.' };
  const task = await start({
    task: 'rename the helper in api',
    steps: { implement: Array(301).fill(turn) },
  });
  expect(await task.ending()).toContain('Success');
  expect(system.sim.github.readFile('api', task.pulls[0].head, 'count.txt')).toBe('300\n');

  const sizes = (await Array.fromAsync(system.temporal.workflow.list())).map(
    ({ historySize }) => historySize ?? 0,
  );
  const { historySize } = await system.temporal.workflow
    .getHandle(`coding-${await task.number()}`)
    .describe();
  expect(historySize).toBeGreaterThan(0);
  expect(Math.max(historySize!, ...sizes)).toBeLessThan(2_000_000);
  process.stderr.write(`HISTORY ${historySize}\n`);
}, 300_000);
