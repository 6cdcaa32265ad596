import { join } from 'node:path';
import { runCli, toolEnvironment } from '../support/build';
import { logLoadedPackages } from '../support/loaded-packages';
import { Checkout, PLAN, planOf, useScratch } from '../support/plans';

const scratch = useScratch();
const checkout = Checkout.create(join(scratch, 'api'), {
  '.maggus/plan_1_completed.md': '### TASK-001: Put away\n- [x] A\n',
  '.maggus/plan_2.md': '### TASK-001: Done\n- [X] A\n### TASK-002: Stuck\n- [x] BLOCKED: B\n',
  '.maggus/plan_10.md': '### IGNORED TASK-001: Not now\n### TASK-002: \x1B[2JNext\n- [~] C\n',
});

test('plan status lists the tasks in order, and loads no package but its parser of flags', async () => {
  const env = { ...toolEnvironment, ...logLoadedPackages };
  const { status, stdout, stderr } = await runCli(['plan', 'status', checkout.root, '--json'], {
    env,
  });
  expect({ status, ...JSON.parse(stdout) }).toMatchObject({
    status: 0,
    tasks: [
      { id: 'TASK-001', title: 'Done', status: 'complete' },
      { id: 'TASK-002', title: 'Stuck', status: 'blocked' },
      { id: 'TASK-001', title: 'Not now', status: 'ignored' },
      { id: 'TASK-002', status: 'pending' },
    ],
    problems: [{ file: '.maggus/plan_10.md', line: 3 }],
  });
  expect(stderr.match(/Loading (?!node:|\.).*/g)).toContain('Loading commander');
  expect(stderr).not.toMatch(/Loading (?!node:|\.|commander)/);
});

test('for people, it finds the repository from inside, and prints no control character', async () => {
  const cwd = join(checkout.root, '.maggus');
  const { stdout } = await runCli(['plan', 'status', '--all'], { cwd });
  expect(stdout).toContain('2 complete, 1 pending, 1 blocked, 1 ignored. Next: TASK-002.');
  expect(stdout).not.toContain('\x1B');
  expect(await runCli(['plan', 'status', 'nowhere'])).toMatchObject({ status: 2 });
});

test('work refuses changes outside its own folder, before any server starts', async () => {
  checkout.write({ [PLAN]: planOf('Uncommitted'), 'done.txt': 'edited', 'new file.js': '' });
  const args = ['work', '--data-dir', join(scratch, 'data')];
  expect(await runCli(args, { cwd: checkout.root })).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(
      /^This checkout has uncommitted.*\n {2}done.txt\n {2}new file.js\n$/,
    ),
  });
});

test('work says what to do with no plan, and on no branch', async () => {
  const fresh = Checkout.create(join(scratch, 'fresh'), {});
  const work = () => runCli(['work', '--data-dir', join(scratch, 'data')], { cwd: fresh.root });
  expect(await work()).toMatchObject({ status: 0, stdout: expect.stringContaining('### TASK-') });
  fresh.git('switch', '--quiet', '--detach');
  expect(await work()).toMatchObject({ status: 2, stderr: expect.stringContaining('git switch') });
});
