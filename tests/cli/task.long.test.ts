import { planeOperations, samples, startSimulator } from '@rookery/simulator';
import { plant, scratchFolder } from '@rookery/connectors/sandbox/test-support';
import { execFileSync } from 'node:child_process';
import { runCli } from '../support/build';

test('a task is reported, and the command ends, while the tracker is down', async () => {
  const [cwd, checkout] = [scratchFolder(), scratchFolder()];
  for (const [path, text] of Object.entries(samples.node.files)) plant(`${checkout}/${path}`, text);
  const author = '-c user.name=Test -c user.email=test@co.test';
  execFileSync('sh', ['-c', `git init -q && git add . && git ${author} commit -qm Start`], {
    cwd: checkout,
  });

  const vendor = await startSimulator();
  const outage = vendor.faults.add({
    operation: planeOperations,
    times: Infinity,
    fault: { kind: 'error', status: 503 },
  });
  const settings = Object.entries({ ...vendor.environment.anthropic, ...vendor.plane.settings });
  plant(`${cwd}/.env`, settings.map((pair) => pair.join('=')).join('\n'));
  const coding = { sandbox: 'none', tracker: vendor.plane.project };
  plant(`${cwd}/rookery.yaml`, JSON.stringify({ coding }));
  const options = ['--repo', checkout, '--test', 'node --test', '--data-dir', 'data', '--json'];
  const { status, stdout, stderr } = await runCli(['task', 'fix the login bug', ...options], {
    cwd,
    timeout: 100_000,
  }).finally(() => vendor.close());

  expect(outage.hits).toBeGreaterThan(0);
  expect({ status, stdout, stderr }).toEqual({
    status: 0,
    stdout: expect.stringContaining('"success"'),
    stderr: expect.stringContaining('still tidying up'),
  });
}, 150_000);
