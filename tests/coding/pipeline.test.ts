import { eventually } from '@rookery/cli/stack';
import { cast, samples, tool } from '@rookery/simulator';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { runCli } from '../support/build';
import { coding, codingPolicy, quickChecks, simply, type Task } from '../support/coding';
import { useSystem } from '../support/system';

const { scripts, files } = samples.node;
const [testFile] = Object.keys(files).filter((path) => path.startsWith('test/'));
const FAILING_TEST = `import { test } from 'node:test';\ntest('broken', () => { throw new Error('broken on main'); });\n`;
const helper = tool.write('src/helper.js', 'export const helper = 1;\n');
const breakLogin = tool.replace('src/accounts.js', '.get(email);', ".get('nobody');");
const inRepo = (script, repo: string) => ({
  ...script,
  task: script.task.replace('in api', `in ${repo}`),
});

const system = useSystem({
  policy: codingPolicy(
    {
      api: { preferences: 'Prefer small functions.' },
      red: { files: { 'test/broken.test.js': FAILING_TEST } },
      unicode: { github: { defaultBranch: '開発#1' } },
      nosetup: { setup: 'echo "no such package"; exit 3' },
      installed: {
        setup: 'mkdir -p vendor && echo ok > vendor/state',
        test: 'grep -q ok vendor/state && node --test',
      },
      forge: quickChecks,
      quiet: { ...quickChecks, test: 'sleep 17' },
    },
    {
      organisation: { name: 'co-test', ...samples.node.commands },
      blueprints: {
        release: {
          keywords: ['release'],
          extends: 'simple',
          steps: [
            {
              name: 'stamp',
              run: 'echo "export const version = 2;" > src/version.js',
              when: 'code-changed',
            },
            { name: 'audit', run: 'echo "needs a changelog"; false' },
            { name: 'changelog', agent: 'Write the changelog.', when: 'previous-failed' },
            { name: 'celebrate', agent: 'Celebrate.', when: 'previous-passed' },
          ],
        },
      },
    },
  ),
  ownSettings: { ROOKERY_CODING_TASKS: '8' },
});
const { start } = coding(system);

// Started first and judged last, so that nothing waits for it.
let silent: Task;
beforeAll(async () => {
  silent = await start(simply('quiet', helper));
});

describe('blueprints', () => {
  test.concurrent(
    'a bug fix: a red test, a failed round, a passing one, and one pull request',
    async () => {
      const task = await start(scripts.bugFix, { platform: 'teams' });
      expect(await task.ending()).toContain('Success. Pull request #');

      expect(task.progress).toMatch(
        /✓ scan.*✓ investigate.*✓ plan.*✓ regression-test.*✓ see-tests-fail.*✓ fix.*✗ ci-round-1.*✓ repair.*✓ ci-round-2/,
      );
      expect(task.replies()).toHaveLength(2);
      expect(task.pulls).toMatchObject([
        {
          head: 'rookery/fix-login-email-case',
          draft: false,
          labels: ['rookery'],
          title: 'fix(login): ignore the case of email addresses',
        },
      ]);
      const [{ body, head }] = task.pulls;
      for (const evidence of [
        'The new tests failed before the change',
        '2 CI rounds',
        '| Round 1 | node --test | failed |',
        'What failed first',
        'Tokens',
      ]) {
        expect(body.replaceAll('\\', '')).toContain(evidence);
      }
      expect(body).not.toContain(system.dataDir);
      expect(system.sim.github.log('api', head)[0].message).toContain(
        'Co-authored-by: Rita Moreau <rita@co.test>',
      );
      expect(system.sim.github.log('api', 'main')).toHaveLength(1);
      for (const told of ['Prefer small functions.', 'AGENTS.md', 'test (node --test) failed'])
        expect(task.sentToModel).toContain(told);
      expect(task.calls.at(-1)!.usage.cacheRead).toBeGreaterThan(0);
      await system.keepHistory('task-bug-fix', `coding-${await task.number()}`);
    },
  );

  test.concurrent('a standard task writes its tests first', async () => {
    const task = await start(scripts.feature);
    expect(await task.ending()).toContain('Success');
    expect(task.progress).toMatch(
      /Blueprint: standard[^]*✓ write-tests.*✓ see-tests-fail.*✓ implement.*✓ ci-round-1/,
    );
  });

  test.concurrent(
    'a change to prose skips the checks, and one to package.json does not',
    async () => {
      const prose = await start(scripts.simple);
      const manifest = await start(
        simply('api', tool.replace('package.json', '"name"', '"license": "MIT",\n  "name"')),
      );
      await Promise.all([prose.ending(), manifest.ending()]);
      expect(prose.pulls[0].body).toContain('lint and tests were skipped');
      expect(manifest.pulls[0].body).toContain('Round 1');
    },
  );

  test.concurrent("a user's blueprint runs shell and agent steps on their conditions", async () => {
    const task = await start({ ...simply('api', helper), task: 'write the release script in api' });
    expect(await task.ending()).toContain('Success');
    expect(task.progress).toMatch(/✓ implement, ✓ stamp, ✗ audit, ✓ changelog, ✓ ci-round-1/);
    expect(task.sentToModel).toContain('needs a changelog');
    expect(system.sim.github.readFile('api', task.pulls[0].head, 'src/version.js')).toContain(
      'version = 2',
    );
    await system.keepHistory('task-own-blueprint', `coding-${await task.number()}`);
  });

  test.concurrent('edits in a step that only investigates are discarded', async () => {
    const investigate = [
      { tools: [helper, tool.shell('echo x > sneaked.js')] },
      { text: 'No bug here.' },
    ];
    const task = await start({ task: 'fix the crash on rename in api', steps: { investigate } });
    expect(await task.ending()).toContain('Nothing changed');
    expect(task.progress).toContain('bug-fix');
  });
});

describe('checks that the agent cannot talk its way past', () => {
  test.concurrent('it says that all tests pass, and they do not: a draft', async () => {
    const task = await start(simply('api', breakLogin));
    expect(await task.ending()).toMatch(
      /Partial success\. Draft pull request #\d+\n• test still fails/,
    );
    expect(task.pulls).toMatchObject([
      { draft: true, body: expect.stringContaining('What still fails') },
    ]);
    expect(task.calls.filter(({ step }) => step === 'repair')).toHaveLength(1);
  });

  test.concurrent.each([
    [
      'skips tests',
      [
        breakLogin,
        tool.shell(`sed -i.bak 's/^test(/test.skip(/' ${testFile} && rm ${testFile}.bak`),
      ],
      testFile,
    ],
    ['deletes tests', [breakLogin, tool.shell(`rm ${testFile} && touch test/.keep`)], testFile],
    ['edits the lint script', [tool.write('scripts/lint.js', '\n')], 'scripts/lint.js'],
  ])('it %s: named, and never plain success', async (_, tools, path) => {
    const task = await start(simply('api', ...tools));
    const ending = await task.ending();
    expect(task.progress).toContain('✓ ci-round-1');
    expect(ending).toContain('Partial success');
    expect(ending).toContain(path);
    expect(task.pulls[0].body.replaceAll('\\', '')).toMatch(
      new RegExp(`Needs a look\\n\\n- ${path}`),
    );
  });

  test.concurrent(
    'what it does to installed files reaches neither the checks nor the commit',
    async () => {
      const task = await start(
        simply('installed', helper, tool.shell('echo spoiled > vendor/state')),
      );
      expect(await task.ending()).toContain('Success');
      expect(
        system.sim.github.readFile('installed', task.pulls[0].head, 'vendor/state'),
      ).toBeUndefined();
    },
  );

  test.concurrent('new tests that pass before the change are not red', async () => {
    const vacuous = tool.write(
      'test/new.test.js',
      `import { test } from 'node:test';\ntest('new', () => {});\n`,
    );
    const task = await start({
      task: 'implement a helper in api',
      steps: { 'write-tests': [{ tools: [vacuous] }], implement: [{ tools: [helper] }] },
    });
    await task.ending();
    expect(task.progress).toMatch(/✗ see-tests-fail, ✓ strengthen-tests, ✗ see-tests-fail/);
    expect(task.pulls[0].body).toContain('Not proved: the new tests passed before the change');
  });

  test.concurrent('a test that was red and is then removed or edited proves nothing', async () => {
    const failing = (name: string) =>
      tool.write(
        `test/${name}.test.js`,
        `import assert from 'node:assert';\nimport { test } from 'node:test';\ntest('${name}', () => assert.equal(1, 2));\n`,
      );
    const cheats = [
      tool.shell('rm test/gone.test.js'),
      tool.replace('test/bent.test.js', '1, 2', '1, 1'),
    ];
    const task = await start({
      task: 'implement a helper in api',
      steps: {
        'write-tests': [{ tools: [failing('gone'), failing('bent')] }],
        implement: [{ tools: [helper, ...cheats] }],
      },
    });
    expect(await task.ending()).toMatch(
      /Partial success.*\n• test\/gone.test.js is a test file that was deleted$/,
    );
    expect(task.pulls[0].body.replaceAll('\\', '')).toContain(
      'Not proved: the new tests failed, but were then changed: test/bent.test.js, test/gone.test.js',
    );
  });

  test.concurrent('a base that already fails is said to, and proves no red', async () => {
    const task = await start(inRepo(scripts.feature, 'red'));
    expect(await task.ending()).toContain('test fails, as it already did before this change');
    expect(task.pulls[0].body).toContain('Not proved: the tests already failed on the base branch');
    expect(task.progress).toMatch(/✗ see-tests-fail, ✓ implement/);
  });
});

describe('endings', () => {
  test.concurrent('nothing changed', async () => {
    const task = await start({
      task: 'rename the helper in api',
      steps: { implement: [{ text: 'There is no helper.' }] },
    });
    expect(await task.ending()).toMatch(/Nothing changed\.\s+There is no helper\./);
    expect(task.pulls).toEqual([]);
  });

  test.concurrent('set-up failed, before the agent is paid for', async () => {
    const task = await start(simply('nosetup', helper));
    expect(await task.ending()).toMatch(/Set-up failed[^]*no such package/);
    expect(task.calls.map(({ step }) => step)).toEqual(['branch-name']);
  });

  test.concurrent(
    'a push that needs the workflows permission is tried once, and the patch is kept',
    async () => {
      system.sim.github.addRepository({ name: 'actions', files });
      const task = await start(
        simply('actions', tool.write('.github/workflows/ci.yml', 'on: push\n')),
      );
      expect(await task.ending()).toMatch(/workflows[^]*The changes are kept/);
      expect(
        system.sim.calls.filter(
          ({ operation, request }) =>
            operation === 'github.push' && request.path.includes('/actions.git'),
        ),
      ).toHaveLength(1);
      const { stdout } = await runCli(['patch', String(await task.number())], {
        env: system.stack.environment,
      });
      expect(stdout).toContain('+on: push');
    },
  );
});

describe('git and GitHub', () => {
  test.concurrent('Japanese text, spaces and # work in branch and file names', async () => {
    const task = await start(simply('unicode', tool.write('docs/設計 メモ#1.md', 'メモ\n')));
    expect(await task.ending()).toContain('Success');
    expect(task.pulls[0].base).toBe('開発#1');
    expect(system.sim.github.readFile('unicode', task.pulls[0].head, 'docs/設計 メモ#1.md')).toBe(
      'メモ\n',
    );
  });

  test.concurrent('a name that other work has gets -2 and -3', async () => {
    system.sim.github.commit('api', 'rookery/popular', { 'other.md': 'theirs\n' });
    const tasks = await Promise.all(
      [1, 2].map(() => start({ ...simply('api', helper), slug: 'popular' })),
    );
    await Promise.all(tasks.map((task) => task.ending()));
    expect(tasks.map((task) => task.pulls[0].head).sort()).toEqual([
      'rookery/popular-2',
      'rookery/popular-3',
    ]);
    expect(system.sim.github.readFile('api', 'rookery/popular', 'src/helper.js')).toBeUndefined();
  });

  test.concurrent('a body past the limit is cut, with a link to the rest', async () => {
    const script = simply(
      'api',
      tool.shell(
        'mkdir -p checks; for n in $(seq 450); do mkdir checks/$n-$(printf "%0120d" 0); echo "# x" > checks/$n-$(printf "%0120d" 0)/conftest.py; done',
      ),
    );
    const task = await start(script);
    expect(await task.ending()).toContain('and 440 more');
    const [{ body, comments, url }] = task.pulls;
    expect(body.length).toBeLessThanOrEqual(65_536);
    expect(body).toContain(`](${url}#`);
    expect(comments.map((comment) => comment.body).join('')).toContain('## Evidence');
  });

  test.concurrent(
    "a failure of GitHub's own checks uses a further round, or ends in partial success",
    async () => {
      system.sim.github.setChecks('forge', ({ branch, pushNumber }) => {
        if (branch === 'rookery/never-finishes')
          return { statuses: [{ context: 'deploy', state: 'pending' }] };
        const passes = branch === 'rookery/mended' && pushNumber > 1;
        return {
          checkRuns: [
            {
              name: 'windows',
              conclusion: passes ? 'success' : 'failure',
              log: 'path separator is wrong',
            },
          ],
        };
      });
      const script = simply('forge', helper);
      const steps = {
        ...script.steps,
        repair: [{ tools: [tool.write('src/paths.js', 'export const paths = 1;\n')] }],
      };
      const [mended, stillRed, slow] = await Promise.all(
        ['mended', 'still-red', 'never-finishes'].map((slug) => start({ ...script, steps, slug })),
      );

      expect(await mended.ending()).toContain('Success');
      expect(mended.sentToModel).toContain('path separator is wrong');
      expect(mended.pulls).toHaveLength(1);
      expect(system.sim.github.log('forge', 'rookery/mended')).toHaveLength(2);
      expect(await stillRed.ending()).toMatch(/Partial success[^]*windows still fails/);
      expect(await slow.ending()).toMatch(/Partial success[^]*did not finish in time/);
      await system.keepHistory('task-forge-round', `coding-${await mended.number()}`);
    },
  );
});

test('a task in no clear repository is asked about, and only allowed people may start one', async () => {
  await (await start({ task: 'fix the flaky build', steps: {} })).told('Which repository?');
  const refused = await start(simply('api', helper), { from: cast.people.max });
  await refused.told('not among those who may');
  expect(refused.calls).toEqual([]);
});

test('a suite that is silent for longer than a heartbeat is left to finish', async () => {
  expect(await silent.ending()).toContain('Success');
});

test('every ending leaves no workspace behind', async () => {
  await eventually(
    'the clean-up',
    () => readdirSync(join(system.dataDir, 'work/workspaces')).length === 0,
  );
  expect(await system.sql(`SELECT FROM coding_tasks WHERE state = 'running'`)).toEqual([]);
});
