import { eventually } from '@rookery/cli/stack';
import { tool } from '@rookery/simulator';
import { coding, codingPolicy, simply } from '../support/coding';
import { checksInDaytona, useDaytona } from '../support/daytona';
import { logLoadedPackages } from '../support/loaded-packages';
import { useSystem } from '../support/system';

const { daytona, faults, close } = await useDaytona();
const system = useSystem({
  policy: codingPolicy(
    { api: { ...checksInDaytona, machine: { snapshot: 'node', warm: 1 } } },
    { sandbox: 'daytona' },
  ),
  ownSettings: { ...daytona.settings, ...logLoadedPackages },
});
afterAll(close);
const { start } = coding(system);

test('repeated deliveries, rate limits and lost answers leave one pull request, and no sandbox', async () => {
  await eventually('a warm pool', () => daytona.pools.length === 1);
  const limited = { kind: 'rate-limit', retryAfterSeconds: 1 } as const;
  const lost = { kind: 'lost-answer' } as const;
  const struck = [
    system.sim.faults.add({
      operation: 'webhook.slack.event',
      fault: { kind: 'repeat', newId: true },
    }),
    faults.add({ operation: 'daytona.create', fault: limited }),
    faults.add({ operation: 'daytona.create', fault: { ...lost, status: 502 } }),
    faults.add({ operation: 'daytona.upload', fault: lost }),
    faults.add({ operation: 'daytona.execute', fault: limited }),
    faults.add({ operation: 'daytona.delete', fault: { ...lost, status: 504 } }),
  ];
  const lostAnswers = faults.add({ operation: 'daytona.execute', rate: 0.2, fault: lost });
  const task = await start(simply('api', tool.shell('git status && echo once >> src/log.js')));

  expect(await task.ending()).toContain('Success');
  expect(struck.map(({ hits }) => hits)).toEqual([1, 1, 1, 1, 1, 1]);
  expect(lostAnswers.hits).toBeGreaterThan(1);
  expect([task.pulls.length, task.replies().length]).toEqual([1, 2]);
  expect(system.sim.github.readFile('api', task.pulls[0].head, 'src/log.js')).toBe('once\n');
  // The agent's took the pool's only one, so the checks' started cold.
  expect(daytona.sandboxes).toMatchObject([
    { snapshot: 'node', wasWarm: true, state: 'destroyed' },
    { snapshot: 'node', wasWarm: false, state: 'destroyed' },
  ]);
  expect(await system.logs()).toContain('Loading @daytona/sdk');
  expect(await system.logs()).not.toContain(daytona.settings.DAYTONA_API_KEY);
});
