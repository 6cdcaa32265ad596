// Commands run in the real sandbox.
import { eventually } from '@rookery/cli/stack';
import { samples, tool } from '@rookery/simulator';
import { existsSync, globSync, mkdtempSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { coding, codingPolicy, simply } from '../support/coding';
import { useSystem } from '../support/system';

const { bugFix } = samples.node.scripts;
const gate = mkdtempSync(join(tmpdir(), 'rookery-gate-'));
afterAll(() => rm(gate, { recursive: true }));
/** Shows that it has begun, then waits until the worker has been killed. */
const linger = (name: string) =>
  `touch "$HOME/${name}"; until [ -e ${gate}/open ]; do sleep 1; done`;

const system = useSystem({
  policy: codingPolicy(
    {
      api: { readPaths: [gate] },
      slow: { readPaths: [gate], test: `${linger('checking')}; node --test` },
      installing: { readPaths: [gate], setup: linger('installing') },
    },
    { sandbox: 'bubblewrap', budget: { taskTokens: 20_000_000 } },
  ),
  ownSettings: { ROOKERY_CODING_TASKS: '30' },
});
const { prepare, start } = coding(system);
const workDir = () => join(system.dataDir, 'work');
const hasBegun = (name: string) => globSync(join(workDir(), 'workspaces/*/home', name)).length > 0;

test('a worker killed at any step, with its disk, still gives one branch and one pull request', async () => {
  const { github, faults } = system.sim;
  const reference = await start({ ...bugFix, slug: 'undisturbed' });
  await reference.ending();
  const wantedTree = github.treeOf('api', 'rookery/undisturbed');
  const stepsOf = (task) => task.calls.map(({ step, turn }) => `${step} ${turn}`);

  // One task waits in each step's last model call, and one on each side of each outside effect.
  const lastCalls = new Map(reference.calls.map(({ step }, index) => [step, index]));
  expect(lastCalls.size).toBe(8);
  const points = [
    ...[...lastCalls].map(([step, index]) => ({
      name: `in-${step}`,
      index,
      at: 'after',
      operation: 'anthropic.messages',
    })),
    ...['before', 'after'].flatMap((at) => [
      { name: `${at}-push`, at, operation: 'github.push' },
      { name: `${at}-pull`, at, operation: 'github.createPull' },
    ]),
  ];

  const launch = async (point) => {
    const { task, text } = prepare({ ...bugFix, slug: point.name });
    const isThisPoint = ({ request: { body, bytes } }) =>
      'index' in point
        ? JSON.stringify(body).includes(task.marker) && new Set(stepsOf(task)).size >= point.index
        : `${bytes ?? body.head}`.includes(`rookery/${point.name}`);
    // On a slow machine a held call times out, and its retry must be held too.
    const hold = faults.add({
      operation: point.operation,
      when: isThisPoint,
      times: Infinity,
      fault: { kind: 'hold', at: point.at },
    });
    await task.say(text);
    await hold.reached;
    return { point, task, hold };
  };
  const [naming, ...others] = points;
  const waiting = await Promise.all(others.map(launch));

  const inTool = await start(
    simply('api', tool.shell(`echo once >> log.txt; ${linger('working')}`)),
  );
  const inChecks = await start(
    simply('slow', tool.write('src/helper.js', 'export const helper = 1;\n')),
  );
  const inSetUp = await start(simply('installing', tool.write('notes.md', 'Notes\n')));
  await eventually('a tool call, a CI round and a set-up', () =>
    ['working', 'checking', 'installing'].every(hasBegun),
  );
  // Last, since a call for a name that times out is not made again.
  waiting.push(await launch(naming));

  await system.stack.worker.kill();
  await rm(workDir(), { recursive: true, force: true, maxRetries: 10 });
  expect(existsSync(workDir())).toBe(false);
  for (const { hold } of waiting) hold.drop();
  faults.clear();
  await writeFile(join(gate, 'open'), '');
  await system.stack.worker.start();

  for (const { point, task, hold } of waiting) {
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
    expect(task.calls).toHaveLength(reference.calls.length + ('index' in point ? hold.hits : 0));
    expect(task.replies()).toHaveLength(2);
  }

  expect(await inTool.ending()).toContain('Success');
  expect(inTool.sentToModel).toContain('Interrupted');
  expect(github.readFile('api', inTool.pulls[0].head, 'log.txt')).toBe('once\n');
  for (const task of [inChecks, inSetUp]) {
    expect(await task.ending()).toContain('Success');
    expect(task.pulls).toHaveLength(1);
    expect(stepsOf(task)).toEqual([...new Set(stepsOf(task))]);
  }
  await system.keepHistory('task-worker-killed', `coding-${await inTool.number()}`);
}, 900_000);
