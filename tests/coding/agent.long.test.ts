import { eventually } from '@rookery/cli/stack';
import { TASK_QUEUE } from '@rookery/schemas';
import { tool } from '@rookery/simulator';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli } from '../support/build';
import { coding, codingPolicy, quickChecks, simply } from '../support/coding';
import { useSystem } from '../support/system';

const system = useSystem({
  policy: codingPolicy(
    { api: quickChecks, tested: { lint: undefined } },
    {
      maxTurns: 8,
      budget: { taskTokens: 400_000, weeklyTokens: 5_000_000 },
    },
  ),
  ownSettings: { ROOKERY_CODING_TASKS: '8' },
});
const { start } = coding(system);
const helper = tool.write('src/helper.js', 'export const helper = 1;\n');
const TOKEN = ['ghp', 'a1B2c3D4e5F6g7H8i9J0k1L2m3N4o5P6q7R8'].join('_');
// In two halves, so that the command itself holds no token.
const printToken = `printf '%s%s\\n' ${TOKEN.slice(0, 10)} ${TOKEN.slice(10)}`;

const turns = (...implement) => ({ task: 'rename the helper in api', steps: { implement } });
const transcript = async (number: number) => {
  const { stdout } = await runCli(['transcript', String(number)], {
    env: system.stack.environment,
    maxBuffer: 2 ** 25,
  });
  return stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
};

describe('an agent that goes wrong', () => {
  test.concurrent('is stopped by three identical failures in a row', async () => {
    const task = await start(turns(...Array(10).fill({ tools: [tool.shell('echo nope; false')] })));
    expect(await task.ending()).toMatch(/Agent failed[^]*three times in a row: nope/);
    expect(task.calls.filter(({ step }) => step === 'implement')).toHaveLength(3);
    await system.keepHistory('task-agent-failed', `coding-${await task.number()}`);
  });

  test.concurrent('is stopped at the turn limit when it loops without failing', async () => {
    const task = await start(turns(...Array(50).fill({ tools: [tool.read('README.md')] })));
    expect(await task.ending()).toContain('limit of 8 turns');
  });

  test.concurrent(
    'is stopped before the call that could pass the budget, and its work is kept',
    async () => {
      const costly = { tools: [helper], usage: { input: 195_000 } };
      const task = await start(turns(costly, costly, costly, { text: 'Done.' }));
      expect(await task.ending()).toMatch(
        /Over budget[^]*400,000 tokens for a task[^]*changes are kept/,
      );
      expect(task.calls.filter(({ step }) => step === 'implement')).toHaveLength(2);
      expect(task.pulls).toEqual([]);
    },
  );

  test.concurrent(
    'has finished work published, even with no tokens left to describe it',
    async () => {
      const task = await start(
        turns({ tools: [helper] }, { text: 'Done.', usage: { input: 390_000 } }),
      );
      expect(await task.ending()).toContain('Success');
      expect(task.calls.at(-1)!.step).toBe('implement');
      expect(task.pulls[0].title).toMatch(/^chore: rename the helper/);
    },
  );

  test.concurrent('can be stopped while its stream stalls', async () => {
    const task = await start(turns({ text: 'Never arrives.', stream: 'stall' }));
    await eventually('the call', () => task.calls.at(-1)?.step === 'implement');
    await task.say('stop');
    expect(await task.ending()).toContain('Cancelled');
    expect(task.calls.filter(({ step }) => step === 'implement')).toHaveLength(1);
  });

  test.concurrent('has a command that stalls killed at its deadline', async () => {
    const task = await start(
      simply('api', { name: 'shell', input: { command: 'sleep 600', timeout_seconds: 1 } }, helper),
    );
    expect(await task.ending()).toContain('Success');
    expect(task.sentToModel).toContain('Timed out after 1 seconds');
  });

  test.concurrent.each(['cut', 'error-event'])(
    'carries on after a stream that breaks (%s), and counts the broken call',
    async (stream) => {
      const task = await start(turns({ tools: [helper], stream }, { text: 'Done.' }));
      expect(await task.ending()).toContain('Success');
      expect(task.calls.filter(({ completed }) => !completed)).toHaveLength(1);
      expect(task.progress).toContain(`in ${task.calls.length} calls`);
      const [{ most }] = await system.sql(
        'SELECT max(charged - input - cache_write) AS most FROM token_ledger WHERE task = $1',
        [await task.number()],
      );
      expect(most).toBeGreaterThanOrEqual(16_000); // All the output that it was allowed.
    },
  );

  test.concurrent(
    'does not pay for a stream that always breaks more than three times',
    async () => {
      const task = await start(turns({ text: 'Never arrives.', stream: 'cut', times: 100 }));
      expect(await task.ending()).toContain('three times in a row');
      expect(task.calls.filter(({ step }) => step === 'implement')).toHaveLength(3);
    },
  );
});

describe('stop reasons', () => {
  test.concurrent(
    'a call that was cut off is not run, and the next reply gets more room',
    async () => {
      const cutOff = {
        tools: [tool.write('src/half.js', 'export const')],
        stopReason: 'max_tokens',
      };
      const task = await start(
        turns(cutOff, ({ maxTokens }) => ({ text: `Room for ${maxTokens}.` })),
      );
      expect(await task.ending()).toMatch(/Nothing changed\.\s+Room for 32000\./);
    },
  );

  test.concurrent('a paused turn goes on, and an empty reply ends the step', async () => {
    const task = await start(
      turns({ text: 'Thinking.', stopReason: 'pause_turn' }, { tools: [helper] }, {}),
    );
    expect(await task.ending()).toContain('Success');
  });

  test.concurrent('a refusal ends the task', async () => {
    expect(await (await start(turns({ text: 'No.', stopReason: 'refusal' }))).ending()).toMatch(
      /Agent failed[^]*The model declined/,
    );
  });

  test.concurrent(
    'a full context window starts a new conversation, which knows of the old',
    async () => {
      let asked = 0;
      const task = await start(
        turns(() => (asked++ === 0 ? { tools: [helper] } : { text: 'Done.' }), {
          text: 'Full.',
          stopReason: 'model_context_window_exceeded',
        }),
      );
      expect(await task.ending()).toContain('Success');
      expect(task.sentToModel).toMatch(/# So far.*src\/helper\.js/);
    },
  );
});

describe('tool output', () => {
  test.concurrent('of 5 MB reaches the model as head and tail, and is stored whole', async () => {
    const task = await start(
      simply('api', tool.shell(`echo FIRST; yes 'some filler text' | head -c 5000000; echo LAST`)),
    );
    await task.ending();
    expect(task.sentToModel).toMatch(/FIRST.*characters left out.*LAST/);
    expect(task.sentToModel.length).toBeLessThan(40_000);
    const result = (await transcript(await task.number())).find(({ type }) => type === 'result');
    expect(result.wholeOutput.length).toBeGreaterThan(5_000_000);
  });

  test.concurrent(
    'has tokens redacted before the model, the store, chat and the pull request',
    async () => {
      const leaky = tool.write(
        'test/leaky.test.js',
        `import { test } from 'node:test';\ntest('leaks', () => { throw new Error('${TOKEN.slice(0, 10)}' + '${TOKEN.slice(10)}'); });\n`,
      );
      const task = await start(simply('tested', tool.shell(printToken), leaky));
      await task.ending();
      const everywhere = [
        task.sentToModel,
        await transcript(await task.number()),
        task.replies(),
        task.pulls,
      ];
      expect(task.pulls[0].body).toContain('[redacted');
      expect(JSON.stringify(everywhere) + (await system.logs())).not.toContain(TOKEN);
    },
  );

  test.concurrent.each([
    ['a text file', `${printToken} > notes.md`],
    ['a binary file', `(printf '\\0'; ${printToken}) > logo.png`],
    ["a file's name", `touch "$(${printToken}).md"`],
  ])('with a secret in %s is not pushed', async (_, command) => {
    const slug = `secret-${command.length}`;
    const task = await start({ ...simply('api', tool.shell(command)), slug });
    expect(await task.ending()).toMatch(/Agent failed[^]*looks like a secret/);
    expect(JSON.stringify(task.replies())).not.toContain(TOKEN);
    expect(system.sim.github.branches('api')).not.toContain(`rookery/${slug}`);
  });

  test.concurrent('shows that commands are given no credential', async () => {
    const task = await start(simply('api', tool.shell('env; git config --list; git remote -v')));
    await task.ending();
    expect(task.sentToModel).toContain('TMPDIR=');
    expect(task.sentToModel).not.toMatch(/ANTHROPIC|GITHUB_|DATABASE_URL|redacted|x-access-token/);
  });
});

test('a server left in the background neither blocks the call nor outlives the task', async () => {
  const pidFile = join(system.dataDir, 'server.pid');
  const task = await start(simply('api', tool.shell(`sleep 600 & echo $! > ${pidFile}`), helper));
  expect(await task.ending()).toContain('Success');
  await eventually('the end of the server', () => !isRunning(pidFile));
});

test('"stop" ends the running process, and the task', async () => {
  const pidFile = join(system.dataDir, 'command.pid');
  const task = await start(simply('api', tool.shell(`echo $$ > ${pidFile}; exec sleep 600`)));
  await eventually('the command', () => existsSync(pidFile) && isRunning(pidFile));
  await task.say('stop', undefined, { unaddressed: true });

  expect(await task.ending()).toMatch(/Cancelled\.\s+Stopped by Rita Moreau/);
  await eventually('the end of the command', () => !isRunning(pidFile));
  expect(task.sentToModel).not.toContain('Timed out');
  await system.keepHistory('task-stopped', `coding-${await task.number()}`);
});

test('a task that was stopped before its workflow began does nothing', async () => {
  const task = await start(turns({ text: 'Never arrives.', stream: 'stall' }));
  await eventually('the call', () => task.calls.at(-1)?.step === 'implement');
  const number = await task.number();
  const workflowId = `coding-${number}`;
  await system.temporal.workflow.getHandle(workflowId).terminate();
  await task.say('stop');
  await task.told('Cancelled');
  await system.answered();
  const { progress, calls } = task;

  await system.temporal.workflow.execute('codingTask', {
    workflowId,
    taskQueue: TASK_QUEUE,
    args: [{ number }],
  });
  expect(task.calls).toHaveLength(calls.length);
  expect(task.progress.replace(/Tokens.*/, '')).toBe(progress.replace(/Tokens.*/, ''));
  expect(task.replies()).toHaveLength(2);
});

test("the week's budget stops a task before any call", async () => {
  await system.sql(
    `INSERT INTO token_ledger (task, model, charged) VALUES (1, 'earlier', 5000000)`,
  );
  const task = await start(simply('api', helper));
  expect(await task.ending()).toMatch(/Over budget[^]*for the week/);
  expect(task.calls).toEqual([]);
});

function isRunning(pidFile: string) {
  try {
    return process.kill(Number(readFileSync(pidFile, 'utf8')) || NaN, 0);
  } catch {
    return false;
  }
}
