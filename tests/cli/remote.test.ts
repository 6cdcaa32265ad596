import { eventually, freePort, samplePolicy, spawnSupervised } from '@rookery/cli/stack';
import { cast } from '@rookery/simulator';
import { cliPath, runCli, toolEnvironment } from '../support/build';
import { coding, codingPolicy, simply } from '../support/coding';
import { membership } from '../support/membership';
import { useSystem } from '../support/system';

const system = useSystem({
  policy: (sim) => ({ ...samplePolicy(), ...codingPolicy({ api: {} })(sim) }),
});
const { ask, isMember } = membership(system);
const { ada, abe, eli, ravi } = cast.people;

let env: Record<string, string | undefined>;
beforeAll(async () => {
  const ROOKERY_TOKEN = await system.stack.apiToken(ada.email);
  env = { ...toolEnvironment, ROOKERY_URL: system.stack.apiUrl, ROOKERY_TOKEN };
});

const remote = (...args: (string | number)[]) => runCli(args.map(String), { env });
const local = (...args: (string | number)[]) =>
  runCli([...args.map(String), '--data-dir', system.dataDir]);

test('requests are listed, approved and rejected, under the same policy as in chat', async () => {
  const [first, second] = [system.newPerson(), system.newPerson()];
  const [approved, rejected] = [await ask(`add ${first.email}`), await ask(`add ${second.email}`)];
  expect((await local('requests', '--state', 'pending')).stdout).toMatch(
    new RegExp(`^#  STATE .*\\n${rejected.number}  pending  add +${second.email} +Engineering`),
  );
  const listed = JSON.parse((await remote('requests', '--limit', 1, '--json')).stdout);
  expect(listed).toMatchObject({ items: [{ number: rejected.number }], more: true });

  expect(await local('approve', approved.number, '--as', eli.email)).toMatchObject({
    status: 1,
    stdout: '',
  });
  const partly = await remote('approve', 999, approved.number, '--json');
  expect(partly.status).toBe(1);
  expect(JSON.parse(partly.stdout).results).toMatchObject([
    { number: 999, status: 'failed' },
    { number: approved.number, status: expect.stringMatching(/done|accepted/) },
  ]);
  const rejection = await local(
    'reject',
    rejected.number,
    '--reason',
    'Not now',
    '--as',
    abe.email,
  );
  expect(rejection.status).toBe(0);

  await Promise.all([approved.finished(), rejected.told(/Abe Lindqvist[^]*Not now/)]);
  expect([isMember(first), isMember(second)]).toEqual([true, false]);
});

test('logs -f follows a task to its end, and tasks lists it', async () => {
  const hold = system.sim.faults.add({
    operation: 'github.push',
    fault: { kind: 'hold', at: 'before' },
  });
  const write = { name: 'shell', input: { command: 'echo noted > notes.txt' } };
  const script = simply('api', write);
  script.steps.implement[1] = { text: 'Done.\u001b[2J' };
  const task = await coding(system).start(script);
  const number = await task.number();

  let output = '';
  const following = spawnSupervised(process.execPath, [cliPath, 'logs', String(number), '-f'], {
    env,
    onLine: (line) => (output += `${line}\n`),
  });
  try {
    await eventually('the last words of the agent', () => output.includes('Done.�[2J'));
    expect(output).not.toContain(`Task #${number}:`);
    hold.remove();
    expect(await following.exited).toMatchObject({ code: 0 });
  } finally {
    await following.stop();
  }
  expect(output.match(/^tool +shell/gm)).toHaveLength(1);
  expect(output).toContain(`Task #${number}: success.`);

  const whole = JSON.parse((await remote('logs', number, '--json')).stdout);
  expect(whole).toMatchObject({ task: { state: 'success' }, entries: expect.any(Array) });
  expect((await remote('tasks')).stdout).toMatch(/success +api .* rename the helper/);
});

test('the audit log comes as a table or as CSV, and channels as JSON', async () => {
  const filter = ['--action', 'create-token', '--actor', ada.email];
  expect((await remote('audit', ...filter)).stdout).toMatch(/access +create-token +- +ada@co.test/);
  expect((await remote('audit', ...filter, '--csv')).stdout).toMatch(
    /^\uFEFFid,at,.*\r\n\d+,[^,]+,access,create-token,,"Ada Okafor",/,
  );
  expect(JSON.parse((await remote('channels', '--json')).stdout)).toEqual({
    items: [],
    more: false,
  });
});

test('a refusal or an outage exits with 1, and bad usage with 2', async () => {
  const withEnv = (changes: object) => runCli(['tasks', '--json'], { env: { ...env, ...changes } });
  const cases = [
    [() => local('audit', '--as', ravi.email), 1, 'needs the role admin'],
    [() => withEnv({ ROOKERY_TOKEN: 'made-up' }), 1, 'unknown, expired or revoked'],
    [
      async () => withEnv({ ROOKERY_URL: `http://127.0.0.1:${await freePort()}` }),
      1,
      'Cannot reach',
    ],
    [() => withEnv({ ROOKERY_TOKEN: '' }), 2, 'Set both'],
    [() => withEnv({ ROOKERY_URL: 'ftp://127.0.0.1' }), 2, 'https://'],
    [() => remote('audit', '--csv', '--json'), 2, 'cannot be used with'],
    [() => remote('reject', 1, '--reason', ' '), 2, 'note'],
  ] as const;
  for (const [run, status, words] of cases)
    expect(await run()).toEqual({ status, stdout: '', stderr: expect.stringContaining(words) });
});
