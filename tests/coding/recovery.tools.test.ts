// Commands run in the real sandbox.
import { eventually } from '@rookery/cli/stack';
import { samples, tool } from '@rookery/simulator';
import { existsSync, globSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { coding, codingPolicy, simply } from '../support/coding';
import { useSystem } from '../support/system';

const { bugFix } = samples.node.scripts;
/** Shows that it has begun, then takes long enough for the worker to be killed meanwhile. */
const linger = (name: string) => `touch "$HOME/${name}"; sleep 25`;

const system = useSystem({
  policy: codingPolicy(
    {
      api: {},
      slow: { test: `if [ -e src/helper.js ]; then ${linger('checking')}; fi; node --test` },
    },
    { sandbox: 'bubblewrap', budget: { taskTokens: 20_000_000 } },
  ),
  ownSettings: { ROOKERY_CODING_TASKS: '30' },
});
const { prepare, start } = coding(system);
const workDir = () => join(system.dataDir, 'work');
const hasBegun = (name: string) => globSync(join(workDir(), 'workspaces/*/home', name)).length > 0;

test('a worker killed at any step, with its disk, still gives one branch and one pull request', async () => {
  const { github, faults, anthropic } = system.sim;
  const reference = await start({ ...bugFix, slug: 'undisturbed' });
  await reference.ending();
  const wantedTree = github.treeOf('api', 'rookery/undisturbed');
  const stepsOf = (task) => task.calls.map(({ step, turn }) => `${step} ${turn}`);

  // One task waits in each step's last model call, and one at each outside effect.
  const modelCalls = [...new Map(reference.calls.map((call) => [call.step, call])).values()];
  const points = [
    ...modelCalls.map(({ step, turn }) => ({ name: `${step}-${turn}`, step, turn })),
    ...['before', 'after'].flatMap((at) =>
      ['push', 'createPull'].map((effect) => ({
        name: `${at}-${effect}`.toLowerCase(),
        at,
        effect,
      })),
    ),
  ];
  expect(modelCalls).toHaveLength(8);

  const waiting = [];
  const launch = async (point) => {
    const { task, text } = prepare({ ...bugFix, slug: point.name });
    const hold = point.effect
      ? faults.add({ operation: `github.${point.effect}`, fault: { kind: 'hold', at: point.at } })
      : faults.add({
          operation: 'anthropic.messages',
          when: ({ request }) =>
            JSON.stringify(request.body).includes(task.marker) &&
            task.calls.length ===
              reference.calls.findIndex(
                ({ step, turn }) => step === point.step && turn === point.turn,
              ),
          fault: { kind: 'hold', at: 'after' },
        });
    waiting.push({ point, task, hold });
    await task.say(text);
    await hold.reached;
  };
  await Promise.all(points.filter(({ effect }) => !effect).map(launch));
  for (const point of points.filter(({ effect }) => effect).reverse()) await launch(point);

  const helper = tool.write('src/helper.js', 'export const helper = 1;\n');
  const inTool = await start(
    simply('api', tool.shell(`echo once >> log.txt; ${linger('working')}`)),
  );
  const inChecks = await start(simply('slow', helper));
  await eventually('a tool call and a CI round', () => hasBegun('working') && hasBegun('checking'));

  await system.stack.worker.kill();
  await rm(workDir(), { recursive: true, force: true, maxRetries: 10 });
  for (const { hold } of waiting) hold.drop();
  expect(existsSync(workDir())).toBe(false);
  await system.stack.worker.start();

  for (const { point, task } of waiting) {
    expect(await task.ending()).toContain('Success');
    const branches = github
      .branches('api')
      .filter((branch) => branch.startsWith(`rookery/${point.name}`));
    expect({
      point,
      branches,
      pulls: task.pulls.length,
      tree: github.treeOf('api', branches[0]),
    }).toEqual({
      point,
      branches: [`rookery/${point.name}`],
      pulls: 1,
      tree: wantedTree,
    });
    expect([...new Set(stepsOf(task))]).toEqual(stepsOf(reference));
    expect(task.calls).toHaveLength(reference.calls.length + (point.effect ? 0 : 1));
    expect(task.replies()).toHaveLength(2);
  }

  expect(await inTool.ending()).toContain('Success');
  expect(JSON.stringify(anthropic.lastRequest(inTool.marker)?.messages)).toContain('Interrupted');
  expect(github.readFile('api', inTool.pulls[0].head, 'log.txt')).toBe('once\n');
  expect(await inChecks.ending()).toContain('Success');
  expect(inChecks.pulls).toHaveLength(1);
  await system.keepHistory('task-worker-killed', `coding-${await inTool.number()}`);
}, 400_000);
